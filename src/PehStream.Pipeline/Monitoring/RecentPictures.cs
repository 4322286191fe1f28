using PehStream.Core.Results;

namespace PehStream.Pipeline.Monitoring;

/// <summary>A significant event with its picture.</summary>
/// <param name="Event">With its false-alarm rate from all the slides so far.</param>
/// <param name="IsBeyondSlides">Whether no slid event is as loud, so that this rate is only a limit.</param>
/// <param name="Picture">The strain around it.</param>
internal sealed record SignificantEvent(NetworkEvent Event, bool IsBeyondSlides, EventPicture Picture);

/// <summary>
/// Keeps the pictures that may yet be of the latest significant event, as more slides can move an event either way. One thread
/// adds, and any may read.
/// </summary>
internal sealed class RecentPictures
{
    /// <summary>Ranks in random order leave about the log of their number, so only falling ones come near this.</summary>
    public const int Most = 64;

    private volatile (NetworkEvent Event, EventPicture Picture)[] _oldestFirst = [];

    public int Count => _oldestFirst.Length;

    public void Add(NetworkFindings findings)
    {
        foreach ((NetworkEvent found, EventPicture picture) in findings.PicturedEvents())
        {
            // Whenever such an event is significant, the new one is too.
            bool IsOutdone(NetworkEvent older) => older.LiveIfos == found.LiveIfos && older.Rank <= found.Rank;

            _oldestFirst = [.. _oldestFirst.Where(each => !IsOutdone(each.Event)).TakeLast(Most - 1), (found, picture)];
        }
    }

    /// <summary>Null if none is significant against these slides.</summary>
    public SignificantEvent? LatestSignificant(Dictionary<string, FalseAlarmCurve> curves)
    {
        foreach ((NetworkEvent announced, EventPicture picture) in Enumerable.Reverse(_oldestFirst))
        {
            NetworkEvent found = announced.Reassessed(curves);
            bool isBeyondSlides = curves.GetValueOrDefault(found.LiveIfos)?.IsBeyondSlides(found.Rank) == true;
            if (isBeyondSlides || found.FalseAlarmHz < FalseAlarmCurve.SignificantHz)
            {
                return new SignificantEvent(found, isBeyondSlides, picture);
            }
        }

        return null;
    }
}
