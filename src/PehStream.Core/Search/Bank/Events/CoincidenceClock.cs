using PehStream.Core.Batches;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>
/// Takes the peaks of all detectors, and moves the real and the slid coincidences on by whole seconds. So no cut of the stream
/// into batches changes what either finds.
/// </summary>
internal sealed class CoincidenceClock
{
    /// <summary>The slides remember this much, and nothing else remembers more.</summary>
    public const int MemorySeconds = (int)(SlidBackground.StepsEachWay * Coincider.StepSeconds) + 8;

    private readonly LiveHistory _liveTime = new();
    private readonly Coincider _real;
    private readonly SlidBackground _slid;
    private long? _second;

    public CoincidenceClock(RankRule rule)
    {
        _real = new Coincider(rule, steps: 0);
        _slid = new SlidBackground(rule, _liveTime);
    }

    /// <summary>The real events before this second have been given.</summary>
    public long Second => _second ?? 0;

    public void Add(Batch batch)
    {
        _second ??= batch.Range.Start / SampleClock.RateHz;
        _liveTime.ForgetBefore((Second - MemorySeconds) * SampleClock.RateHz);
        LiveSpan.Overlay(batch.Channels.Select(channel => channel.LiveRanges.Select(live => live.Intersect(batch.Range))))
            .ForEach(_liveTime.Add);

        ReadOnlyMemory<SnrPeak>[] peaks = Array.ConvertAll(batch.Channels, PeaksOf);
        while (Earliest(peaks) is int detector)
        {
            var peak = new DetectorPeak(detector, peaks[detector].Span[0]);
            peaks[detector] = peaks[detector][1..];
            _real.Add(peak);
            _slid.Add(peak);
        }
    }

    /// <summary>
    /// Moves on by a second, or up to a limit where nothing is live. It must have all peaks up to a second after where it gets.
    /// </summary>
    /// <param name="lastSecond">The limit.</param>
    /// <param name="slidCounts">What the slides gain is added to this.</param>
    /// <returns>The real events, each with the detectors that were live.</returns>
    public (Cluster Event, DetectorSet Live)[] Step(long lastSecond, Background slidCounts)
    {
        bool isIdle = (Second - SlidBackground.LagSeconds - 2) * SampleClock.RateHz > _liveTime.EndSample;
        _second = isIdle ? lastSecond : Second + 1;
        (Cluster Event, DetectorSet)[] events =
            [.. _real.EventsBefore(Second, _liveTime).Select(found => (found, _liveTime.SpanAt(found.Seconds)!.Value.Live))];
        Array.ForEach(events, each => _slid.Note(each.Event));
        _slid.Step(Second, slidCounts);
        return events;
    }

    private static ReadOnlyMemory<SnrPeak> PeaksOf(DetectorChannel channel) => SearchedChunk.AllOf(channel) switch
    {
        [var only] => only.PeaksIn(channel.Batch.Range),
        var chunks => chunks.SelectMany(chunk => chunk.PeaksIn(channel.Batch.Range).ToArray()).ToArray(),
    };

    private static int? Earliest(ReadOnlyMemory<SnrPeak>[] peaks)
    {
        (int? earliest, double seconds) = (null, double.PositiveInfinity);
        for (int detector = 0; detector < peaks.Length; detector++)
        {
            if (peaks[detector].Span is [var first, ..] && first.Seconds < seconds)
            {
                (earliest, seconds) = (detector, first.Seconds);
            }
        }

        return earliest;
    }
}
