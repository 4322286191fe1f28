using PehStream.Core.Results;

namespace PehStream.Pipeline.Feeds;

/// <summary>Each of these tables counts its own ids from 1.</summary>
internal enum IdKind
{
    Trigger,
    Injection,
    Event,
}

/// <summary>Where a reader takes up a feed. Its live time starts there too, or its rate would come out too low.</summary>
/// <param name="AfterId">The last row to leave out, or 0 for none.</param>
/// <param name="IsReconnection">The reader has the rows up to that id, and so needs the whole of the next mark.</param>
/// <param name="Kind">Whose id it is.</param>
internal readonly record struct FeedStart(long AfterId, bool IsReconnection = false, IdKind Kind = IdKind.Trigger)
{
    /// <summary>The time of that row, if it is among these findings.</summary>
    public double? TimeIn(Findings findings)
    {
        long id = AfterId;
        IEnumerable<double> times = Kind switch
        {
            IdKind.Injection => findings.Injections.Where(row => row.Id == id).Select(row => row.TimeGps),
            IdKind.Event => findings.Events.Where(row => row.Id == id).Select(row => row.TimeGps),
            _ => findings.Triggers.Where(row => row.Id == id).Select(row => row.TimeGps),
        };
        return times.Cast<double?>().FirstOrDefault();
    }
}
