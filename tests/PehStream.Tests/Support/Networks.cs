using PehStream.Core.Configuration;

namespace PehStream.Tests.Support;

/// <summary>Settings for tests of networks.</summary>
internal static class Networks
{
    public static readonly string[] Pair =
        ["network.detectors=H1,L1", "search.filter=wiener", "detector.glitch_rate_hz=0.015", "detector.glitch_min_snr=6.5"];

    /// <summary>Three detectors that lose lock every few minutes, with an event or so a minute.</summary>
    public static readonly string[] Busy =
    [
        .. Pair,
        "network.detectors=H1,L1,V1",
        "population.bbh.r0=20000",
        "search.threshold=3.6",
        "detector.glitch_rate_hz=0.1",
        "detector.duty_cycle=0.7",
        "detector.mean_lock_hours=0.05",
        "start_gps=1400000000",
    ];

    public static Settings SettingsOf(params string[] overrides) => Runs.SettingsOf([.. Pair, .. overrides]);

    public static string[] AsFlags(IEnumerable<string> overrides) => [.. overrides.SelectMany(each => new[] { "--set", each })];
}
