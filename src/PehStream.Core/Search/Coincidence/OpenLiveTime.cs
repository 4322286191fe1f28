using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>The live time that has been searched, and that the coincidence has yet to pass through.</summary>
internal sealed class OpenLiveTime
{
    private readonly List<LiveSpan> _spans = [];

    /// <summary>How many spans at the front have passed. They are removed together, as gaps can be many.</summary>
    private int _passed;

    public LiveSpan[] Spans => [.. _spans.Skip(_passed)];

    public void Add(IEnumerable<LiveSpan> later)
    {
        _spans.RemoveRange(0, _passed);
        _passed = 0;
        foreach (LiveSpan span in later)
        {
            span.AppendTo(_spans);
        }
    }

    public DetectorSet LiveAt(long sample)
    {
        for (int i = _passed; i < _spans.Count && _spans[i].Range.Start <= sample; i++)
        {
            if (_spans[i].Range.Contains(sample))
            {
                return _spans[i].Live;
            }
        }

        return default;
    }

    /// <summary>Takes out the first span, as far as it lies before a sample. Null once there is nothing before that.</summary>
    public LiveSpan? TakeBefore(long sample)
    {
        if (_passed == _spans.Count || _spans[_passed].Range.Start >= sample)
        {
            return null;
        }

        LiveSpan first = _spans[_passed];
        if (first.Range.End <= sample)
        {
            _passed++;
            return first;
        }

        _spans[_passed] = first with { Range = first.Range with { Start = sample } };
        return first with { Range = first.Range with { End = sample } };
    }
}
