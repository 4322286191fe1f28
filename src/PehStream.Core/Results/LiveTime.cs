namespace PehStream.Core.Results;

/// <summary>
/// When a detector was listening. It turns GPS times into the time observed so far, which is the horizon's clock.
/// </summary>
internal sealed class LiveTime
{
    private readonly List<Segment> _segments = [];
    private readonly double[] _starts;
    private readonly double[] _secondsBefore;
    private readonly double _dutyCycle;

    /// <summary>The share of each segment that was live, where they differ.</summary>
    private readonly double[] _shares;

    /// <summary>The segments may overlap, and be in any order.</summary>
    /// <param name="segments">The stretches with data.</param>
    /// <param name="dutyCycle">The share of them that was live, where the gaps within are not known.</param>
    public LiveTime(IEnumerable<Segment> segments, double dutyCycle = 1)
    {
        foreach (Segment segment in segments.OrderBy(segment => segment.StartGps))
        {
            segment.AppendTo(_segments);
        }

        _dutyCycle = dutyCycle;
        _starts = [.. _segments.Select(segment => segment.StartGps)];
        _shares = [.. _segments.Select(_ => 1.0)];
        _secondsBefore = SecondsBeforeEach();
    }

    /// <summary>Spans in order that do not overlap, each with its own live time spread evenly over it.</summary>
    public LiveTime(IReadOnlyList<Segment> spans, IEnumerable<double> liveSeconds)
    {
        _segments = [.. spans];
        _dutyCycle = 1;
        _starts = [.. _segments.Select(segment => segment.StartGps)];
        _shares = [.. spans.Zip(liveSeconds, (span, seconds) => seconds / span.Seconds)];
        _secondsBefore = SecondsBeforeEach();
    }

    public double Seconds => _secondsBefore[^1] * _dutyCycle;

    /// <summary>Whether a good part of it was not live, in gaps that are not known.</summary>
    public bool IsSpread => _dutyCycle < 0.95;

    public bool Contains(double gps) => LastStartedBy(gps) is { } index && gps < _segments[index].EndGps;

    public double SecondsBefore(double gps)
    {
        if (LastStartedBy(gps) is not { } index)
        {
            return 0;
        }

        double secondsInLast = Math.Min(gps - _starts[index], _segments[index].Seconds) * _shares[index];
        return (_secondsBefore[index] + secondsInLast) * _dutyCycle;
    }

    private double[] SecondsBeforeEach()
    {
        double[] secondsBefore = new double[_segments.Count + 1];
        for (int i = 0; i < _segments.Count; i++)
        {
            secondsBefore[i + 1] = secondsBefore[i] + (_segments[i].Seconds * _shares[i]);
        }

        return secondsBefore;
    }

    /// <summary>The index of the last segment that starts at or before a time, if any does.</summary>
    private int? LastStartedBy(double gps)
    {
        int found = Array.BinarySearch(_starts, gps);
        int started = found >= 0 ? found + 1 : ~found;
        return started > 0 ? started - 1 : null;
    }
}
