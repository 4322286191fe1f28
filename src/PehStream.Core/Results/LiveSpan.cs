using PehStream.Core.Configuration;

namespace PehStream.Core.Results;

/// <summary>A stretch in which the same detectors, one or more, are live.</summary>
internal readonly record struct LiveSpan(SampleRange Range, DetectorSet Live)
{
    /// <summary>Lays the live time of each detector over the others'. The ranges of one detector must not touch.</summary>
    public static List<LiveSpan> Overlay(IEnumerable<IEnumerable<SampleRange>> rangesByDetector)
    {
        List<(long Sample, int Detector, bool IsStart)> edges = [];
        foreach ((int detector, IEnumerable<SampleRange> ranges) in rangesByDetector.Index())
        {
            foreach (SampleRange range in ranges.Where(range => !range.IsEmpty))
            {
                edges.Add((range.Start, detector, IsStart: true));
                edges.Add((range.End, detector, IsStart: false));
            }
        }

        edges.Sort();
        List<LiveSpan> spans = [];
        DetectorSet live = default;
        long start = 0;
        foreach ((long sample, int detector, bool isStart) in edges)
        {
            if (live.Count > 0 && sample > start)
            {
                new LiveSpan(new SampleRange(start, sample), live).AppendTo(spans);
            }

            live = isStart ? live.With(detector) : live.Without(detector);
            start = sample;
        }

        return spans;
    }

    /// <summary>The time with two or more detectors.</summary>
    public static List<Segment> CoincidentSegments(IEnumerable<LiveSpan> spans, Settings settings) =>
        Segments(spans.Where(span => span.Live.CanCoincide), settings);

    public static List<Segment> SegmentsOf(int detector, IEnumerable<LiveSpan> spans, Settings settings) =>
        Segments(spans.Where(span => span.Live.Contains(detector)), settings);

    public static List<Segment> Segments(IEnumerable<LiveSpan> spans, Settings settings)
    {
        List<Segment> segments = [];
        foreach (LiveSpan span in spans)
        {
            new Segment(settings.ToGps(span.Range.Start), settings.ToGps(span.Range.End)).AppendTo(segments);
        }

        return segments;
    }

    /// <summary>Appends a later span, or lengthens the last if this one carries it on.</summary>
    public void AppendTo(List<LiveSpan> spans)
    {
        if (spans is [.., var last] && last.Live == Live && last.Range.End == Range.Start)
        {
            spans[^1] = this with { Range = Range with { Start = last.Range.Start } };
        }
        else
        {
            spans.Add(this);
        }
    }
}
