using PehStream.Core.Results;

namespace PehStream.Core.Selection;

/// <summary>A stretch of observing with one sensitivity.</summary>
/// <param name="Name">Such as O4a.</param>
/// <param name="Span">From its first day to its last.</param>
/// <param name="Seconds">The time over which its chance of detection is the mean, or NaN if the selection does not say.</param>
/// <param name="Sensitivity">What it would have found.</param>
internal sealed record ObservingRun(string Name, Segment Span, double Seconds, IRunSensitivity Sensitivity)
{
    /// <summary>The span of a run whose selection does not say when it was.</summary>
    public static Segment AnyTime { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool HasDates => Span != AnyTime;

    public double Years => Seconds / SampleClock.SecondsPerYear;

    public bool Contains(double timeGps) => timeGps >= Span.StartGps && timeGps < Span.EndGps;
}
