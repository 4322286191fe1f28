using PehStream.Core.Results;

namespace PehStream.Pipeline.Feeds;

/// <summary>Where a reader takes up a feed. Its live time starts there too, or its rate would come out too low.</summary>
/// <param name="AfterId">The last row to leave out, or 0 for none.</param>
/// <param name="IsReconnection">The reader has the triggers up to that id, and so needs the whole of the next mark.</param>
/// <param name="CountsInjections">The id is an injection's, not a trigger's.</param>
internal readonly record struct FeedStart(long AfterId, bool IsReconnection = false, bool CountsInjections = false)
{
    /// <summary>The time of that row, if it is among these findings.</summary>
    public double? TimeIn(Findings findings)
    {
        long id = AfterId;
        IEnumerable<double> times = CountsInjections
            ? findings.Injections.Where(row => row.Id == id).Select(row => row.TimeGps)
            : findings.Triggers.Where(row => row.Id == id).Select(row => row.TimeGps);
        return times.Cast<double?>().FirstOrDefault();
    }
}
