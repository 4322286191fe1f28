using System.Globalization;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Runs;

/// <summary>What every reader says when its log, feed or export is only one share of a search.</summary>
internal static class LoneShare
{
    /// <summary>None for a whole search.</summary>
    public static IEnumerable<string> Warnings(string origin, Settings settings) => settings.Share is { Count: > 1 } share
        ?
        [
            $"{origin} is only one share of a search, shard {share}: {Extent(share, settings)}. "
                + "Its ids, records and false-alarm rates are its own. Merge all the shards for those of the whole search.",
        ]
        : [];

    /// <summary>Its time, in words.</summary>
    public static string Extent(TimeShare share, Settings settings)
    {
        string whole = Durations.Rounded(SampleClock.ToSeconds(share.WholeSamples));
        string from = Numbers.Exact(settings.ToGps(share.Range.Start));
        string until = Numbers.Exact(settings.ToGps(share.Range.End));
        string own = Durations.Rounded(SampleClock.ToSeconds(share.Range.Length));
        return share.Range.IsEmpty
            ? $"none of the {whole}, which is too short for {share.Count.ToString(CultureInfo.InvariantCulture)} shards"
            : $"{own} of {whole}, from GPS {from} to {until}";
    }
}
