namespace PehStream.Core.Results;

/// <summary>A stretch of live time.</summary>
/// <param name="StartGps">The GPS time at which it starts.</param>
/// <param name="EndGps">The first GPS time that is no longer in it.</param>
public readonly record struct Segment(double StartGps, double EndGps)
{
    /// <summary>Its length.</summary>
    public double Seconds => EndGps - StartGps;

    /// <summary>The parts of some segments that lie between two times.</summary>
    internal static Segment[] Between(IEnumerable<Segment> segments, double fromGps, double untilGps) =>
    [
        .. segments
            .Select(each => new Segment(Math.Max(fromGps, each.StartGps), Math.Min(untilGps, each.EndGps)))
            .Where(part => part.Seconds > 0),
    ];

    /// <summary>Appends a segment that starts no earlier than the last, joining the two if they touch.</summary>
    internal void AppendTo(List<Segment> segments)
    {
        if (segments.Count > 0 && segments[^1].EndGps >= StartGps)
        {
            segments[^1] = segments[^1] with { EndGps = Math.Max(EndGps, segments[^1].EndGps) };
        }
        else
        {
            segments.Add(this);
        }
    }
}
