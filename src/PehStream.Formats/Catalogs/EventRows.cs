using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Times;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Catalogs;

/// <summary>The numbers in a table of events, and which of its rows can be used. A row is known by its index.</summary>
internal sealed class EventRows
{
    private readonly InputTable _table;
    private readonly EventColumns _columns;
    private readonly EventSizes _sizes;

    /// <summary>Null unless the rows are triggers.</summary>
    private readonly double?[]? _snrs;

    private readonly int? _nameColumn;
    private readonly EventVersions _versions;
    private readonly List<int> _latest;
    private readonly RowCondition[] _conditions;
    private readonly HashSet<int> _duplicates;

    public EventRows(
        InputTable table, EventColumns columns, EventSizes sizes, TimeHints hints, TableOptions options, Doubts doubts)
    {
        (_table, _columns, _sizes) = (table, columns, sizes);
        Times = TimeColumn.Read(table, columns.Time, hints, doubts);
        _snrs = columns.Kind == EventKind.Trigger ? NumberColumn.ReadIfPresent(table, "snr") : null;
        _nameColumn = table.FindNames();
        _versions = new EventVersions(table);

        double?[] TimesGpsOf(int column) =>
            column == columns.Time ? Times.Gps : TimeColumn.Read(table, column, hints with { Format = null }, doubts).Gps;
        _conditions = [.. options.Conditions.Select(condition => RowCondition.Of(table, condition, TimesGpsOf))];

        _latest = _versions.Latest();
        Complete = _latest.FindAll(IsComplete);
        RefuseEmptyColumn();

        // A search has clustered its own triggers.
        List<int> passing = Complete.FindAll(Passes);
        _duplicates = columns.Kind == EventKind.Trigger ? [] : FindDuplicates(passing, options.DuplicateSeconds, doubts);
        Wanted = passing.FindAll(row => !_duplicates.Contains(row));
    }

    public TimeColumn Times { get; }

    /// <summary>The latest version of each event, if it has all the numbers that a fit needs.</summary>
    public List<int> Complete { get; }

    /// <summary>The complete rows that pass the user's conditions, one for each event.</summary>
    public List<int> Wanted { get; }

    /// <summary>The latest version of each event, if it has a time.</summary>
    public List<int> Timed => _latest.FindAll(row => Times.Gps[row] is not null && !_duplicates.Contains(row));

    /// <summary>The complete rows that only a condition on times keeps out.</summary>
    public IEnumerable<int> CutByTime => Complete.Where(row =>
        !Passes(row) && _conditions.All(each => each.Passes[row] || each.IsOnDates || each.Column == _columns.Time));

    public bool Passes(int row) => _conditions.All(condition => condition.Passes[row]);

    public double TimeGps(int row) => Times.Gps[row]!.Value;

    public double Value(int row) => _sizes.Values[row]!.Value;

    public double Snr(int row) => _snrs![row]!.Value;

    /// <summary>Null if the table has no column of names.</summary>
    public string? Name(int row) => _nameColumn is { } column ? _table.TextAt(row, column) : null;

    /// <summary>The wanted rows that lie in the live time, in time order.</summary>
    public List<int> AnyWithin(LiveTime liveTime) =>
        [.. Wanted.Where(row => liveTime.Contains(TimeGps(row))).OrderBy(TimeGps).ThenBy(Value)];

    /// <summary>The same, where to find none of them means that the times were misread.</summary>
    public List<int> Within(LiveTime liveTime)
    {
        List<int> used = AnyWithin(liveTime);
        if (used.Count == 0 && Wanted.Count > 0)
        {
            throw new InputException(
                $"No event of {_table.Name} lies in the live time. Its times are read from {_table.Quoted(_columns.Time)} as "
                    + $"{Times.FormatName}, and the first is at {GpsTime.Describe(Wanted.Min(TimeGps))}: check the segments "
                    + "and `TimeFormat`.");
        }

        return used;
    }

    public RowCounts Counts(int used) => new(
        Used: used,
        NoValue: _latest.Count - Complete.Count,
        OutsideLiveTime: Wanted.Count - used,
        Filtered: Complete.Count - Wanted.Count - _duplicates.Count,
        OlderVersion: _table.RowCount - _latest.Count,
        CommentedOut: _table.CommentedOut,
        Duplicate: _duplicates.Count);

    /// <summary>The used rows are in time order.</summary>
    public TableReading ReadingOf(TableFile file, List<int> used) => new()
    {
        FileFormat = file.Format,
        Title = file.Tables.Count > 1 && _table.Title.Length > 0 ? _table.Title : null,
        TimeColumn = _table.Columns[_columns.Time].Name,
        TimeFormat = Times.Format is { } format ? Names.Of(format) : null,
        TimeFormatName = Times.FormatName,
        ValueColumn = _table.Columns[_columns.Value].Name,
        Quantity = _sizes.Quantity,
        Unit = _sizes.Unit,
        IsUnitAssumed = _sizes.IsUnitAssumed,
        Events = used.Count > 0 ? new Segment(TimeGps(used[0]), TimeGps(used[^1])) : null,
        HasDates = Times.HasDates,
    };

    public bool IsComplete(int row)
    {
        if (Times.Gps[row] is null || _sizes.Values[row] is null)
        {
            return false;
        }

        // A distance or a brightness must be positive, while a trigger's amplitude need not be.
        return _snrs is null ? _sizes.Values[row] > 0 : _snrs[row] is not null;
    }

    /// <summary>A search leaves the columns that it does not use at zero. That is no sky without events.</summary>
    private void RefuseEmptyColumn()
    {
        if (_table.RowCount > 0 && Complete.Count == 0)
        {
            throw new InputException(
                $"No row of {_table.Name} has both a time in {_table.Quoted(_columns.Time)} and a positive value in "
                    + $"{_table.Quoted(_columns.Value)}. "
                    + "Name others with `TimeColumn`, and `DistanceColumn` or `AmplitudeColumn`.");
        }
    }

    private HashSet<int> FindDuplicates(List<int> rows, double? givenSeconds, Doubts doubts)
    {
        bool keepsBrightest = _columns.Kind == EventKind.Brightness;
        string NameOf(int row) => Name(row) is { } name && !NumberColumn.IsBlank(name) ? name : "";
        double MeritOf(int row) => keepsBrightest ? Value(row) : _versions.Of(row);
        Sighting SightingOf(int row) => new(row, TimeGps(row), NameOf(row), Value(row), MeritOf(row));
        return new Duplicates(_table, rows.Select(SightingOf), Times.StepSeconds, doubts)
            .Find(givenSeconds, keptRow: keepsBrightest ? "brightest row" : "latest version or last row");
    }
}
