using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>
/// Works out what a column's numbers count: from the user, from what the table says, or from the one clock on which they make
/// sense. Otherwise it asks.
/// </summary>
internal sealed class ClockChoice
{
    /// <summary>1950.</summary>
    private const double FirstLikelyGps = -9.5e8;

    /// <summary>The year 2036 as a spreadsheet counts days, and 1995 as an MJD.</summary>
    private const double LastSpreadsheetDay = 50_000;

    /// <summary>Missions count from about 2000, and have not got further than this, which as a GPS time is in 2008.</summary>
    private const double LastMissionSeconds = 9e8;

    /// <summary>No count of days, hours or minutes spans this much, nor do dates as numbers.</summary>
    private const double LeastSureSeconds = 1e6;

    /// <summary>Times that count seconds from 0 reach at least this far into their live time.</summary>
    private const double LeastShareOfDuration = 0.05;

    private static readonly TimeFormat[] KnownBySize =
        [TimeFormat.Mjd, TimeFormat.Unix, TimeFormat.Year, TimeFormat.Yyyymmdd];

    private static readonly TimeFormat[] KnownByDays =
        [TimeFormat.Gps, .. KnownBySize, TimeFormat.Tjd, TimeFormat.Fermi, TimeFormat.Excel];

    private readonly InputTable _table;
    private readonly int _column;
    private readonly double?[] _values;
    private readonly TimeHints _hints;
    private readonly Doubts _doubts;
    private readonly Lazy<RowDays?> _days;

    /// <summary>In order. Zero and less may stand for a missing time, and are left out.</summary>
    private readonly double[] _sorted;

    public ClockChoice(InputTable table, int column, double?[] values, TimeHints hints, Doubts doubts)
    {
        (_table, _column, _values, _hints, _doubts) = (table, column, values, hints, doubts);
        _sorted = NumberColumn.PositiveInOrder(values);
        _days = new(() => RowDays.Find(table, column));
        Stated = new StatedClock(table, column, Typical);
    }

    public StatedClock Stated { get; }

    private double Typical => _sorted.ElementAtOrDefault(_sorted.Length / 2);

    private string Subject => $"The times in {_table.Quoted(_column)}";

    public Clock Choose()
    {
        Clock? stated = Stated.OfColumn();
        if (_hints.Format is { } format)
        {
            return Checked(Given(format, stated), isGiven: true);
        }

        if (_hints.Usual is not null || _sorted.Length == 0)
        {
            return stated ?? InRemarks() ?? Clock.Of(_hints.Usual ?? TimeFormat.Gps, Typical);
        }

        return (stated ?? InRemarks()) is { } said ? Checked(said, isGiven: false) : ByValues();
    }

    private Clock Given(TimeFormat format, Clock? stated)
    {
        var given = Clock.Of(format, Typical);
        if (stated is not null && stated.Format != given.Format)
        {
            _doubts.Warnings.Add(
                $"{Subject} are {stated.Name} by the table, but are read as {given.Name}, as `TimeFormat` says.");
        }

        return given;
    }

    /// <summary>A column can be misnamed, as gps often is for Unix seconds.</summary>
    private Clock Checked(Clock clock, bool isGiven)
    {
        if (_hints.Usual is not null || _sorted.Length == 0 || clock.IsRelative || clock.ToGps(Typical) is not { } typicalGps)
        {
            return clock;
        }

        if (clock == Clock.Gps && !isGiven && LookLikeDates())
        {
            throw Question("is in 1980 as GPS seconds, and looks like a date on another clock");
        }

        bool isSimulated = clock == Clock.Gps && (IsInLiveTime() || _sorted[^1] < GpsTime.FirstDatedGps);
        string reading = $"{Subject} are read as {clock.Name}, which puts them around {GpsTime.ToUtcText(typicalGps)[..10]}";
        if (!isSimulated && _days.Value is { } days && !Agrees(days, clock))
        {
            _doubts.Warnings.Add($"{reading}, but {_table.Quoted(days.Column)} has other dates. Check `TimeFormat`.");
        }
        else if (!isSimulated && !isGiven && (typicalGps > _hints.NowGps || typicalGps < FirstLikelyGps))
        {
            string when = typicalGps > _hints.NowGps ? "in the future" : "before any survey";
            _doubts.Warnings.Add($"{reading}, {when}. Give `TimeFormat` to confirm that, or to name another, such as unix.");
        }

        return clock;
    }

    /// <summary>One or two times of a simulation may pass for dates by chance.</summary>
    private bool LookLikeDates() =>
        _sorted is [_, _, .., < GpsTime.FirstDatedGps] && !IsInLiveTime() && Likely(KnownBySize, mayBeFuture: false).Any();

    private Clock? InRemarks()
    {
        Clock[] said = [.. Stated.OfFile().Where(clock => IsLikely(clock, mayBeFuture: true)).DistinctBy(clock => clock.Name)];

        // A remark may be of the clock that the times were on before, so the live time outweighs it.
        return said is [var only] && (only.Format is null || only == Clock.Gps || !IsDatedInLiveTime()) ? only : null;
    }

    private bool IsDatedInLiveTime() => Typical >= GpsTime.FirstDatedGps && IsInLiveTime();

    private Clock ByValues()
    {
        bool countsSeconds = Stated.UnitSeconds is null or 1;
        if (countsSeconds && IsInLiveTime())
        {
            return Clock.Gps;
        }

        bool hasSizeOfGps = countsSeconds && Typical >= GpsTime.FirstDatedGps && IsLikely(Clock.Gps, mayBeFuture: true);
        Clock? DoubtfulGps() => hasSizeOfGps && !Stated.DoubtsGps ? Checked(Clock.Gps, isGiven: false) : null;
        if (_days.Value is { } days)
        {
            return Likely(KnownByDays, mayBeFuture: true).FirstOrDefault(clock => Agrees(days, clock))
                ?? DoubtfulGps()
                ?? (_sorted[^1] > SampleClock.SecondsPerDay + 1 || !countsSeconds ? Relative() : null)
                ?? throw Question($"fits the dates in {_table.Quoted(days.Column)} on no known clock");
        }

        return hasSizeOfGps && IsLikely(Clock.Gps, mayBeFuture: false)
            ? GpsUnlessDoubted()
            : BySize() ?? DoubtfulGps() ?? Relative() ?? throw Question(WhatItIsNot());
    }

    private Clock GpsUnlessDoubted()
    {
        if (Stated.DoubtsGps)
        {
            throw Question("could be GPS seconds, Unix seconds or a mission's own");
        }

        if (Typical < LastMissionSeconds)
        {
            _doubts.Warnings.Add(
                $"{Subject} are read as GPS seconds, which puts them around {GpsTime.ToUtcText(Typical)[..10]}. "
                    + "They could also be a mission's own seconds. "
                    + "Give `TimeFormat` to confirm them, or to name another, such as fermi.");
        }

        return Clock.Gps;
    }

    private Clock? BySize()
    {
        Clock? clock = Likely(KnownBySize, mayBeFuture: false).FirstOrDefault(each => each.Name != "YYMMDD");
        if (clock == Clock.Mjd && _sorted[^1] < LastSpreadsheetDay && Stated.UnitSeconds is null)
        {
            throw Question("could be an MJD or a spreadsheet's day number");
        }

        if (clock is { Format: not (TimeFormat.Mjd or TimeFormat.Jd) })
        {
            _doubts.Warnings.Add(
                $"{Subject} make no sense as GPS seconds, so they are read as {clock.Name}. "
                    + "Check the dates, and give `TimeFormat` to confirm them.");
        }

        return clock;
    }

    /// <summary>A rate needs no dates, as long as the unit is sure.</summary>
    private Clock? Relative()
    {
        double last = _sorted[^1];
        bool fillsDuration = last >= LeastShareOfDuration * _hints.DurationSeconds && _sorted[0] < _hints.DurationSeconds;
        if (Stated.UnitSeconds is null or 1 && fillsDuration)
        {
            return Clock.Gps;
        }

        bool isSure = Stated.UnitSeconds switch
        {
            null => last - _sorted[0] >= LeastSureSeconds && last < GpsTime.FirstDatedGps,
            1 => last > SampleClock.SecondsPerDay + 1 && last < GpsTime.FirstDatedGps,
            var unitSeconds => last * unitSeconds > SampleClock.SecondsPerDay + 1,
        };
        if (!isSure)
        {
            return null;
        }

        var clock = Clock.Relative(Stated.UnitSeconds ?? 1);
        _doubts.Warnings.Add(
            $"{Subject} are no dates on any known clock, so they are read as {clock.Name}, put at GPS 0 in 1980. "
                + "Give `TimeFormat` to confirm that, or to name another.");
        return clock;
    }

    private IEnumerable<Clock> Likely(TimeFormat[] formats, bool mayBeFuture) => formats
        .Select(format => Clock.Of(format, Typical))
        .Where(clock => (Stated.UnitSeconds is null || Stated.UnitSeconds == clock.UnitSeconds) && IsLikely(clock, mayBeFuture));

    /// <summary>A few wild values do not decide. They are errors of their own rows later.</summary>
    private bool IsLikely(Clock clock, bool mayBeFuture)
    {
        const int WildShare = 10;
        bool countsDays = clock.FollowsCalendar && clock.UnitSeconds == SampleClock.SecondsPerDay;
        double lastGps = mayBeFuture || countsDays ? GpsTime.FromMjd(Clock.LastLikelyMjd) : _hints.NowGps;
        bool isNearEpoch = clock.Format is TimeFormat.Unix && Typical < GpsTime.FirstDatedGps;
        double firstGps = clock == Clock.Mjd ? GpsTime.FromMjd(Clock.FirstLikelyMjd) : FirstLikelyGps;
        int unlikely = _sorted.Count(value => clock.ToGps(value) is not { } gps || gps < firstGps || gps > lastGps);
        return !isNearEpoch && unlikely <= _sorted.Length / WildShare;
    }

    private bool Agrees(RowDays days, Clock clock) =>
        days.AgreeWith(row => _values[row] > 0 ? clock.ToGps(_values[row]!.Value) : null);

    /// <summary>The live time is in GPS seconds, so times that lie in it are too.</summary>
    private bool IsInLiveTime()
    {
        if (_hints.Placed is not { } placed || Typical < placed.StartGps || Typical > placed.EndGps)
        {
            return false;
        }

        // Days or years would all lie in its first moments, and Unix seconds long after its start.
        double span = _sorted[^1] - _sorted[0];
        bool isNearStart = _sorted[0] - placed.StartGps <= span || _sorted.Length == 1;
        bool reachesIn = _sorted[^1] >= Math.Min(LeastSureSeconds, LeastShareOfDuration * placed.EndGps);
        bool isDate = Typical < GpsTime.FirstDatedGps && IsLikely(Clock.Of(TimeFormat.Yyyymmdd, Typical), mayBeFuture: false);
        return reachesIn && !isDate && (isNearStart || double.IsFinite(placed.EndGps));
    }

    private string WhatItIsNot() => Typical switch
    {
        > GpsTime.FirstDatedGps => "is in the future as GPS seconds, and is no other known time",
        _ when _sorted[^1] <= SampleClock.SecondsPerDay + 1 => "could be days or seconds from some start, or seconds of the day",
        _ => "is no MJD, and as GPS seconds it is in 1980",
    };

    private InputException Question(string problem) => _table.Error(
        Array.IndexOf(_values, Typical),
        _column,
        $"{problem}. Say what these times are with `TimeFormat`, such as gps, unix, mjd, days or sod, or name "
            + "another `TimeColumn`.");
}
