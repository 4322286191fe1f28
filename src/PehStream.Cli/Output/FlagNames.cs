using System.Text.RegularExpressions;
using PehStream.Inference;

namespace PehStream.Cli.Output;

/// <summary>
/// The library's messages name an option or a parameter in backquotes. This puts the flag that sets it in its place.
/// </summary>
internal static partial class FlagNames
{
    public static IReadOnlyDictionary<string, string> ByParameter { get; } = new Dictionary<string, string>
    {
        ["MaxDistanceMpc"] = "--max-distance",
        ["Selection"] = "--selection",
        ["ObservingRuns"] = "--observing-runs",
        ["SelectionFarPerYear"] = "--selection-far",
        ["MinBrightness"] = "--min-amplitude",
        ["FitsKappa"] = "--kappa",
        ["SignalsOnly"] = "--signals-only",
        ["TestedSubsets"] = "--subsets auto",
        ["TimeColumn"] = "--time-column",
        ["TimeFormat"] = "--time-format",
        ["DistanceColumn"] = "--distance-column",
        ["DistanceUnit"] = "--distance-unit",
        ["Table"] = "--table",
        ["DuplicateSeconds"] = "--duplicate-seconds",
        ["ForecastLevel"] = "--above",
        ["AmplitudeColumn"] = "--amplitude-column",
        ["Conditions"] = "--where",
        ["SegmentFiles"] = "--segments",
        ["StartGps"] = "--start-gps",
        ["DurationSeconds"] = "--duration",
        ["Significances"] = "--p-astro",
        ["Configuration"] = "--config",
        ["Overrides"] = "--set",
        ["Resume"] = "--resume",
        ["Folder"] = "--out",
        ["Shard"] = "--shard",
        ["Threads"] = "--threads",
        ["InputFiles"] = "--input",
        ["SampleRateHz"] = "--sample-rate",
        ["Channel"] = "--channel",
        ["Masks"] = "--masks",
        ["Template"] = "--template",
        ["MassesSolar"] = "--masses",
        ["Bank"] = "--bank",
        ["Follow"] = "--follow",
        ["FrameWait"] = "--frame-wait",
        ["Injections"] = "--inject",
        ["FramesFolder"] = "--frames",
        ["FrameFormat"] = "--frame-format",
        ["FrameSeconds"] = "--frame-seconds",
        ["KeepFrames"] = "--keep-frames",
        ["listenAddress"] = "--listen",
        ["outputPath"] = "--out",
        ["duration"] = "--duration",
        ["ifo"] = "--detector",
        ["marks"] = "--marks",
        ["natsAddress"] = "--nats",
    };

    public static string In(string message) =>
        Parameter().Replace(message, match => ByParameter.GetValueOrDefault(match.Groups["name"].Value, match.Value));

    /// <summary>The same fit, with flags in its warnings, assumptions and reasons.</summary>
    public static FitResult In(FitResult result) => result with
    {
        Warnings = result.Warnings.ConvertAll(In),
        Assumptions = result.Assumptions.ConvertAll(In),
        Skipped = result.Skipped.ConvertAll(each => (each.Method, In(each.Reason))),
    };

    [GeneratedRegex("`(?<name>[A-Za-z]+)`")]
    private static partial Regex Parameter();
}
