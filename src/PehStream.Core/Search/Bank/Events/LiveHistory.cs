using PehStream.Core.Results;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>Which detectors have lately been live. Each span is whole, from when its detectors became live.</summary>
internal sealed class LiveHistory
{
    private readonly List<LiveSpan> _spans = [];

    /// <summary>Where the newest span ends.</summary>
    public long EndSample { get; private set; }

    /// <summary>Takes the next span, in order.</summary>
    public void Add(LiveSpan span)
    {
        span.AppendTo(_spans);
        EndSample = span.Range.End;
    }

    public void ForgetBefore(long sample) => _spans.RemoveRange(0, CountEndedBy(sample));

    public LiveSpan? SpanAt(double seconds)
    {
        long sample = (long)(seconds * SampleClock.RateHz);
        int index = CountEndedBy(sample);
        return index < _spans.Count && _spans[index].Range.Start <= sample ? _spans[index] : null;
    }

    /// <summary>Each span that reaches into a range, with the part of it that does.</summary>
    public IEnumerable<(LiveSpan Whole, SampleRange Part)> Within(SampleRange range) => range.IsEmpty
        ? []
        : _spans.Skip(CountEndedBy(range.Start))
            .TakeWhile(span => span.Range.Start < range.End)
            .Select(span => (span, span.Range.Intersect(range)));

    private int CountEndedBy(long sample) => Sorted.CountLeading(_spans, sample, static (span, end) => span.Range.End <= end);
}
