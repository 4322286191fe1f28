using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// Joins the pieces of live time in a log. A segment is given once it is over, so that the result does not depend on where
/// the log's frames fall.
/// </summary>
/// <param name="settings">The run's settings.</param>
/// <param name="detector">One detector of a network, or null for the run's own live time.</param>
internal sealed class SegmentJoiner(Settings settings, int? detector = null)
{
    private readonly List<Segment> _open = [];

    /// <summary>The segments that the next entry of the log closes.</summary>
    public List<Segment> Take(LogEntry entry)
    {
        if (entry is not LogEntry.Found { Findings: var findings })
        {
            return entry is LogEntry.Ended ? Close() : [];
        }

        IEnumerable<Segment> pieces = findings.Network is { } network && detector is { } own
            ? LiveSpan.SegmentsOf(own, network.Spans, settings)
            : findings.Segments;
        foreach (Segment segment in pieces)
        {
            segment.AppendTo(_open);
        }

        return TakeEndingBefore(settings.ToGps(findings.Checkpoint.ReachedSample));
    }

    /// <summary>The segment that is still open, if there is one, as far as it has come.</summary>
    public List<Segment> Close() => TakeEndingBefore(double.PositiveInfinity);

    private List<Segment> TakeEndingBefore(double gps)
    {
        List<Segment> closed = _open.FindAll(segment => segment.EndGps < gps);
        _open.RemoveRange(0, closed.Count);
        return closed;
    }
}
