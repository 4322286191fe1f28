using PehStream.Core.Selection;
using PehStream.Formats.Selection;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads what a catalog says of each event besides its distance, by which a selection can be checked.</summary>
internal static class CatalogRows
{
    public static bool IsFromGwosc(InputTable table) =>
        table.Find("mass_1_source") is not null
        && table.Find("network_matched_filter_snr", "catalog.shortName") is not null;

    public static List<CatalogRow> Of(InputTable table, EventRows rows)
    {
        double?[]? masses1 = Lenient(table, table.Find("mass_1_source"));
        double?[]? masses2 = Lenient(table, table.Find("mass_2_source"));
        double?[]? farsPerYear = FarsPerYear(table);
        return rows.Timed.ConvertAll(row =>
        {
            double?[] masses = [masses1?[row], masses2?[row]];
            return new CatalogRow(rows.TimeGps(row), rows.Name(row), rows.IsComplete(row) ? rows.Value(row) : null)
            {
                IsWanted = rows.Passes(row),
                HeavierSolar = masses.Max(),
                LighterSolar = masses.Min(),
                FarPerYear = farsPerYear?[row],
            };
        });
    }

    private static double?[]? FarsPerYear(InputTable table)
    {
        string[] columns = Array.FindAll(table.Headings, FarColumn.Is);
        double?[] Read(string column)
        {
            Func<double, double> toPerYear = FarColumn.ToPerYear(column);
            double?[] cells = Lenient(table, Array.IndexOf(table.Headings, column))!;
            return Array.ConvertAll(cells, cell => cell is { } value ? toPerYear(value) : cell);
        }

        double?[][] bySearch = Array.ConvertAll(columns, Read);
        return columns.Length == 0 ? null : [.. table.Rows.Select(row => bySearch.Min(rates => rates[row]))];
    }

    /// <summary>These columns only give warnings, so a cell such as "&lt;1e-5" is a blank and no error.</summary>
    private static double?[]? Lenient(InputTable table, int? column)
    {
        static double? ValueOf(string cell) => NumberColumn.Parse(cell) is >= 0 and var value ? value : null;
        return column is { } index ? [.. table.Rows.Select(row => ValueOf(table.TextAt(row, index)))] : null;
    }
}
