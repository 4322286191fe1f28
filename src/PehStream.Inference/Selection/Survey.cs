using MathNet.Numerics.RootFinding;
using PehStream.Core;
using PehStream.Core.Selection;
using PehStream.Core.Sky;

namespace PehStream.Inference.Selection;

/// <summary>What some runs, one after the other on the live clock, expect to find at unit r0 under one evolution.</summary>
internal sealed class Survey
{
    private readonly List<(double StartSeconds, double EndSeconds, SensitiveVolume Volume)> _runs = [];

    public Survey(IReadOnlyList<ObservingRun> runs, ReachCache reaches, Func<double, double> evolution, double limitMpc)
    {
        LimitMpc = limitMpc;
        foreach (ObservingRun run in runs)
        {
            _runs.Add((LiveSeconds, LiveSeconds + run.Seconds, new SensitiveVolume(reaches.Of(run), evolution)));
            LiveSeconds += run.Seconds;
        }
    }

    /// <summary>Events and volume beyond this are left out.</summary>
    public double LimitMpc { get; }

    public double LiveSeconds { get; }

    /// <summary>Each run's sensitive volume-time.</summary>
    public Exposure[] ByRun() => ByRun([(LimitMpc, 0, LiveSeconds)]);

    /// <summary>Each run's part of some stretches of the live clock, which each have their own limit.</summary>
    public Exposure[] ByRun(IReadOnlyList<(double WithinMpc, double FromSeconds, double ToSeconds)> watches) =>
    [
        .. _runs.Select(run => run.Volume.ExposureOf(watches.Select(watch =>
            (watch.WithinMpc, Years(Math.Max(watch.FromSeconds, run.StartSeconds), Math.Min(watch.ToSeconds, run.EndSeconds)))))),
    ];

    /// <summary>The volume-time within a distance, from the start until a live time. The last run goes on for ever.</summary>
    public double NearerGpc3Years(double distanceMpc, double untilSeconds)
    {
        double withinMpc = Math.Min(distanceMpc, LimitMpc);
        double past = _runs.Sum(run =>
            Years(run.StartSeconds, Math.Min(untilSeconds, run.EndSeconds)) * run.Volume.WithinGpc3(withinMpc));
        return past + FurtherGpc3Years(withinMpc, untilSeconds - LiveSeconds);
    }

    /// <summary>The volume-time within a distance that more time at the last run's sensitivity would add.</summary>
    public double FurtherGpc3Years(double distanceMpc, double seconds) =>
        Years(0, seconds) * _runs[^1].Volume.WithinGpc3(distanceMpc);

    /// <summary>The distance within which an event has been found with the chance eps, or null if none is that likely.</summary>
    public double? HorizonMpc(double r0, double eps, double untilSeconds)
    {
        const int Halvings = 40;
        double events = Horizon.RateHz(eps, untilSeconds) * untilSeconds;
        double Excess(double distanceMpc) => (r0 * NearerGpc3Years(distanceMpc, untilSeconds)) - events;
        if (Excess(LimitMpc) <= 0)
        {
            return null;
        }

        // The volume grows in steps, so the search never finds a zero, and ends at the step that crosses it.
        _ = Bisection.TryFindRoot(Excess, 0, LimitMpc, accuracy: 1e-9, Halvings, out double horizonMpc);
        return horizonMpc;
    }

    private static double Years(double fromSeconds, double toSeconds) =>
        Math.Max(0, toSeconds - fromSeconds) / SampleClock.SecondsPerYear;
}
