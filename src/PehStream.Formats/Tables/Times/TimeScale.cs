using PehStream.Core;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>A time scale in which a file may give its dates. The constants are the IAU's.</summary>
/// <param name="Name">As a message says it.</param>
/// <param name="AheadOfTaiSeconds">At the start of 1977, or null for UTC, which leap seconds keep moving.</param>
/// <param name="Gain">The fraction by which it runs faster than TAI.</param>
internal sealed record TimeScale(string Name, double? AheadOfTaiSeconds, double Gain = 0)
{
    private const double TtAheadOfTaiSeconds = 32.184;
    private const double StartOf1977Gps = -1100 * SampleClock.SecondsPerDay;

    public static TimeScale Utc { get; } = new("UTC", AheadOfTaiSeconds: null);

    public static TimeScale Tt { get; } = new("TT", TtAheadOfTaiSeconds);

    /// <summary>How long one of its seconds is in GPS time.</summary>
    public double SecondLength => 1 - Gain;

    /// <summary>Null for a name that is not known. UT1 keeps within a second of UTC, and TDB within 2 ms of TT.</summary>
    public static TimeScale? Named(string name) => name.ToUpperInvariant() switch
    {
        "UTC" or "UT" or "UT1" or "GMT" => Utc,
        "TT" or "TDT" => Tt,
        "TDB" => Tt with { Name = "TDB" },
        "TAI" => new TimeScale("TAI", AheadOfTaiSeconds: 0),
        "GPS" => new TimeScale("GPS time", AheadOfTaiSeconds: -19),
        "TCG" => new TimeScale("TCG", TtAheadOfTaiSeconds, Gain: 6.969290134e-10),
        "TCB" => new TimeScale("TCB", TtAheadOfTaiSeconds, Gain: 1.550519768e-8),
        _ => null,
    };

    /// <summary>Corrects a GPS time that was worked out as if its date were in UTC.</summary>
    public double Correct(double gps) => AheadOfTaiSeconds is { } aheadSeconds
        ? gps - GpsTime.TaiMinusUtcSeconds(gps) - aheadSeconds - (Gain * (gps - StartOf1977Gps))
        : gps;
}
