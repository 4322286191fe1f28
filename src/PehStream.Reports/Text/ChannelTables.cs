using System.Text.Json.Nodes;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;

namespace PehStream.Reports.Text;

/// <summary>The channels of a strain file, as text or as JSON.</summary>
internal static class ChannelTables
{
    public static string ToText(List<ChannelSummary> channels) => channels.Count == 0
        ? "The file holds no time series."
        : Grid.Of(
            channels,
            ("channel", channel => channel.Series.Name),
            ("start (GPS)", channel => double.IsNaN(channel.Series.StartGps) ? "-" : $"{channel.Series.StartGps:0.######}"),
            ("rate (Hz)", channel => double.IsNaN(channel.Series.RateHz) ? "-" : $"{channel.Series.RateHz:G10}"),
            ("samples", channel => $"{channel.Series.Samples}"),
            ("min", channel => Sample(channel.Min)),
            ("max", channel => Sample(channel.Max)),
            ("not finite", channel => $"{channel.NotFinite}")).ToText();

    public static JsonObject ToJson(List<ChannelSummary> channels) => new()
    {
        ["channels"] = Json.List(channels, channel => new JsonObject
        {
            ["name"] = channel.Series.Name,
            ["start"] = Finite(channel.Series.StartGps),
            ["rate_hz"] = Finite(channel.Series.RateHz),
            ["samples"] = channel.Series.Samples,
            ["min"] = channel.Min,
            ["max"] = channel.Max,
            ["not_finite"] = channel.NotFinite,
        }),
    };

    /// <summary>A mask's bits need every digit.</summary>
    private static string Sample(double? value) => value switch
    {
        null => "-",
        { } whole when double.IsInteger(whole) && Math.Abs(whole) <= uint.MaxValue => $"{whole:0}",
        _ => $"{value:g6}",
    };

    /// <summary>JSON has neither NaN nor infinities.</summary>
    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
