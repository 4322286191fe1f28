using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>The numbers in a table of events, and which of its rows can be used. A row is known by its index.</summary>
internal sealed class EventRows
{
    private readonly TextTable _table;
    private readonly double?[] _timesGps;
    private readonly double?[] _values;

    /// <summary>Null unless the rows are triggers.</summary>
    private readonly double?[]? _snrs;

    private readonly int? _nameColumn;
    private readonly List<int> _latest;
    private readonly bool[][] _conditions;

    public EventRows(TextTable table, EventColumns columns, TableOptions options)
    {
        bool areTriggers = columns.Kind == EventKind.Trigger;
        TimeFormat? usualFormat = areTriggers ? TimeFormat.Gps : null;
        _table = table;
        (_timesGps, Format) = TimeColumn.Read(table, columns.Time, options.TimeFormat ?? usualFormat);
        _values = NumberColumn.Read(table, columns.Value);
        _snrs = areTriggers ? NumberColumn.ReadIfPresent(table, "snr") : null;
        _nameColumn = ColumnNames.Find(table.Columns, "commonName", "name", "event", "grb");
        _conditions = [.. options.Conditions.Select(condition => RowCondition.Test(table, condition))];

        _latest = LatestVersions();
        Complete = _latest.FindAll(IsComplete);
        Wanted = Complete.FindAll(Passes);
    }

    /// <summary>How the times were written.</summary>
    public TimeFormat Format { get; }

    /// <summary>The latest version of each event, if it has all the numbers that a fit needs.</summary>
    public List<int> Complete { get; }

    /// <summary>The complete rows that pass the user's conditions.</summary>
    public List<int> Wanted { get; }

    /// <summary>The latest version of each event, if it has a time.</summary>
    public List<int> Timed => _latest.FindAll(row => _timesGps[row] is not null);

    public bool Passes(int row) => _conditions.All(passes => passes[row]);

    public double TimeGps(int row) => _timesGps[row]!.Value;

    public double Value(int row) => _values[row]!.Value;

    public double Snr(int row) => _snrs![row]!.Value;

    /// <summary>Null if the table has no column of names.</summary>
    public string? Name(int row) => _nameColumn is { } column ? _table.Rows[row].Cells[column] : null;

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
                $"No event of {_table.Name} lies in the live time. The first is at GPS {TimeGps(Wanted[0])}: "
                    + "check the segments and `TimeFormat`.");
        }

        return used;
    }

    public RowCounts Counts(int used) => new(
        Used: used,
        NoValue: _latest.Count - Complete.Count,
        OutsideLiveTime: Wanted.Count - used,
        Filtered: Complete.Count - Wanted.Count,
        OlderVersion: _table.Rows.Count - _latest.Count,
        CommentedOut: _table.CommentedOut);

    public bool IsComplete(int row)
    {
        if (_timesGps[row] is null || _values[row] is null)
        {
            return false;
        }

        // A distance or a brightness must be positive, while a trigger's amplitude need not be.
        return _snrs is null ? _values[row] > 0 : _snrs[row] is not null;
    }

    /// <summary>Only a table with versions has one event in several rows. Elsewhere, equal names are different events.</summary>
    private List<int> LatestVersions()
    {
        IEnumerable<int> all = Enumerable.Range(0, _table.Rows.Count);
        double?[]? versions = _nameColumn is null ? null : NumberColumn.ReadIfPresent(_table, "version");
        if (versions is null)
        {
            return [.. all];
        }

        // A row without a name is an event of its own.
        string EventOf(int row) => Name(row) is { Length: > 0 } name ? name : $"#{row}";
        return [.. all.GroupBy(EventOf).Select(rows => rows.MaxBy(row => versions[row]))];
    }
}
