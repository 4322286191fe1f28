using PehStream.Core;

namespace PehStream.Reports.Network;

/// <summary>A unit of time, spelled out for a reader.</summary>
internal readonly record struct TimeUnit(string Name, double Seconds)
{
    private static readonly TimeUnit[] LargestFirst =
    [
        new("years", SampleClock.SecondsPerYear),
        new("days", SampleClock.SecondsPerDay),
        new("hours", 3600),
        new("minutes", 60),
    ];

    /// <summary>The largest unit that a time holds once or more, or else seconds.</summary>
    public static TimeUnit Within(double seconds) =>
        LargestFirst.FirstOrDefault(unit => seconds >= unit.Seconds, new TimeUnit("seconds", 1));
}
