using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>The versions of a table's events, for a table that keeps the history of each under its name.</summary>
internal sealed class EventVersions(InputTable table)
{
    private readonly int? _names = table.FindNames();
    private readonly int? _versions = table.Find("version");

    /// <summary>Written as 2 or as v2. It is 0 if the row has none.</summary>
    public double Of(int row) => _versions is { } column
        ? NumberColumn.Parse(table.TextAt(row, column).TrimStart('v', 'V')) ?? 0
        : 0;

    /// <summary>The rows that no later version replaces.</summary>
    public List<int> Latest()
    {
        if (_names is not { } names || _versions is null)
        {
            return [.. table.Rows];
        }

        // A row without a name is an event of its own.
        string EventOf(int row) => NumberColumn.IsBlank(table.TextAt(row, names)) ? $"#{row}" : table.TextAt(row, names);
        return [.. table.Rows.GroupBy(EventOf, StringComparer.OrdinalIgnoreCase).SelectMany(rows => LatestOf([.. rows]))];
    }

    /// <summary>A name that has one version twice is not one event's, but such as a repeating source's.</summary>
    private int[] LatestOf(int[] rows) => rows.DistinctBy(Of).Count() == rows.Length ? [rows.MaxBy(Of)] : rows;
}
