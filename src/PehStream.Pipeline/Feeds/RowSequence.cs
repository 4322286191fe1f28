using PehStream.Core;
using PehStream.Formats.Feeds;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// Checks a feed's triggers, or its events, against its marks, and hands them on with the live time that holds them. No row
/// is ever missing from that time: where messages were lost, it leaves out the stretch and says so.
/// </summary>
/// <param name="origin">The feed, for messages.</param>
/// <param name="rowsName">What the rows are, for messages.</param>
/// <param name="gather">Takes the rows of each mark, with the part of the mark that is new.</param>
internal sealed class RowSequence<TRow>(string origin, string rowsName, Action<List<TRow>, FeedMessage.LiveMark> gather)
{
    private readonly List<TRow> _awaitingMark = [];
    private readonly List<(long First, long Last)> _lostIds = [];

    /// <summary>From a break in the feed until the first message that is new.</summary>
    private FeedMessage.Break? _break;

    /// <summary>Everything before this time, and up to this id, is either gathered or lost.</summary>
    public (double Gps, long Id) Settled { get; private set; } = (double.NegativeInfinity, 0);

    private long LastId => Settled.Id + _awaitingMark.Count;

    public void Add(FeedMessage.Break next)
    {
        _break = _break is { HasLoss: true } ? _break : next;
        _awaitingMark.Clear();
    }

    public void Add(TRow row, long id, double gps)
    {
        if (_break is not null && id <= Settled.Id)
        {
            PassOverRepeat();
        }
        else if (_break is { HasLoss: true })
        {
            // A row that starts the live time cannot also count in it.
            StartAgain(gps, id, lastLostId: id - 1);
        }
        else
        {
            CheckCount(id - 1);
            _break = null;
            _awaitingMark.Add(row);
        }
    }

    /// <summary>The count is that of this kind of row since the run began.</summary>
    public void Add(FeedMessage.LiveMark mark, long count)
    {
        if (_break is not null && mark.TimeGps <= Settled.Gps)
        {
            PassOverRepeat();
        }
        else if (_break is { HasLoss: true })
        {
            StartAgain(mark.TimeGps, count, lastLostId: count);
        }
        else
        {
            CheckCount(count);
            _break = null;
            gather(_awaitingMark, mark.Since(Settled.Gps));
            Settled = (Math.Max(Settled.Gps, mark.TimeGps), count);
            _awaitingMark.Clear();
        }
    }

    /// <summary>Null if nothing was lost.</summary>
    public string? LossWarning()
    {
        const int MostNamed = 5;
        if (_lostIds.Count == 0)
        {
            return null;
        }

        string[] ranges = [.. _lostIds.Where(ids => ids.Last >= ids.First).Select(ids => $"{ids.First} to {ids.Last}")];
        string lost = ranges.Length == 0 ? "some of its marks" : $"{rowsName} {string.Join(", ", ranges.Take(MostNamed))}";
        string more = ranges.Length > MostNamed ? " and more" : "";
        return $"{origin} no longer holds {lost}{more}. "
            + "The fit leaves out their live time too, so it is sound for the rest. The run's folder has them all.";
    }

    /// <summary>The feed reaches back into what is already gathered, so nothing that it has lost is needed.</summary>
    private void PassOverRepeat() => _break = new FeedMessage.Break(HasLoss: false);

    private void StartAgain(double gps, long id, long lastLostId)
    {
        _lostIds.Add((Settled.Id + 1, lastLostId));
        Settled = (gps, id);
        _break = null;
    }

    private void CheckCount(long expected)
    {
        if (expected != LastId)
        {
            throw new InputException($"{origin} skips or repeats {rowsName} after id {LastId}. Fit the run's folder instead.");
        }
    }
}
