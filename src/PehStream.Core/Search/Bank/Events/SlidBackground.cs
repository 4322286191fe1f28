using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>Counts the events of the time slides. It runs behind the real events, so that sure mergers can be kept out.</summary>
internal sealed class SlidBackground(RankRule rule, LiveHistory liveTime)
{
    /// <summary>With 2048 slides, a day of data shows false-alarm rates down to one in five years.</summary>
    public const int StepsEachWay = 1024;

    /// <summary>How far it runs behind the real events.</summary>
    public const int LagSeconds = 2;

    /// <summary>Gaussian noise gives this rank less than once a month.</summary>
    private const double SureRank = 12;

    /// <summary>The peaks this near a sure merger are its own.</summary>
    private const double MergerReachSeconds = 0.5;

    private const long StepSamples = (long)(Coincider.StepSeconds * SampleClock.RateHz);

    private readonly Coincider _slides = new(rule, StepsEachWay);
    private readonly Queue<DetectorPeak> _waiting = new();
    private readonly Queue<double> _mergerSeconds = new();

    public void Add(in DetectorPeak peak) => _waiting.Enqueue(peak);

    /// <summary>Takes note of the next real event.</summary>
    public void Note(in Cluster real)
    {
        if (real.Rank >= SureRank)
        {
            _mergerSeconds.Enqueue(real.Seconds);
        }
    }

    /// <summary>Moves on by one second, once it has been told of the real events before some second.</summary>
    public void Step(long decidedSecond, Background counts)
    {
        long second = decidedSecond - LagSeconds;
        while (_waiting.TryPeek(out DetectorPeak peak) && peak.Seconds < second + 1)
        {
            _waiting.Dequeue();
            if (!IsOfMerger(peak.Seconds))
            {
                _slides.Add(peak);
            }
        }

        foreach (Cluster slid in _slides.EventsBefore(second, liveTime))
        {
            var cell = EventCell.Of(slid.Rank, slid.Best.LoudestSnr, 2 + slid.Best.Further.Length);
            counts.Of(liveTime.SpanAt(slid.Seconds)!.Value.Live).AddEvents(cell, 1);
        }

        var passed = new SampleRange((second - 1) * SampleClock.RateHz, second * SampleClock.RateHz);
        foreach ((LiveSpan span, SampleRange part) in liveTime.Within(passed).Where(each => each.Whole.Live.CanCoincide))
        {
            long start = span.Range.Start;
            counts.Of(span.Live).SlidSamples += SlidSamplesBy(part.End - start) - SlidSamplesBy(part.Start - start);
        }
    }

    /// <summary>The live time of all slides together. Each starts once a span has lasted as long as it shifts.</summary>
    private static long SlidSamplesBy(long spanSamples)
    {
        long begun = Math.Min(StepsEachWay, spanSamples / StepSamples);
        return 2 * ((begun * spanSamples) - (StepSamples * begun * (begun + 1) / 2));
    }

    private bool IsOfMerger(double seconds)
    {
        while (_mergerSeconds.TryPeek(out double merger))
        {
            if (seconds <= merger + MergerReachSeconds)
            {
                return seconds >= merger - MergerReachSeconds;
            }

            _mergerSeconds.Dequeue();
        }

        return false;
    }
}
