using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>Reads a column of numbers, with a decimal point or a decimal comma. What could be either is refused.</summary>
internal static partial class NumberColumn
{
    private const char MinusSign = '\u2212';

    private static readonly HashSet<string> Blanks = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "-", "--", "---", "\u2013", "\u2014", "?", "...", "\u2026", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "nat",
        "null", "none", "tbd", "tba", "tbc", "pending", "unknown", "missing", "indef", "\\nodata",
    };

    public static bool IsBlank(string cell) => Blanks.Contains(cell);

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    /// <summary>One value for each row, or null where the cell is blank, n/a or -999.</summary>
    public static double?[] Read(InputTable table, int column)
    {
        if (table.Columns[column] is InputColumn.OfTexts)
        {
            CheckDecimalMark(table, column);
        }

        static double? UnlessBlank(double? value) => value is -999 or -9999 ? null : value;
        return [.. table.Rows.Select(row => UnlessBlank(ReadCell(table, row, column)))];
    }

    /// <summary>The column of this name, or null if the table has none.</summary>
    public static double?[]? ReadIfPresent(InputTable table, string name) =>
        table.Find(name) is { } column ? Read(table, column) : null;

    public static double[] PositiveInOrder(double?[] values)
    {
        double[] positive = [.. values.Where(value => value > 0).Select(value => value!.Value)];
        Array.Sort(positive);
        return positive;
    }

    public static double? Parse(string cell) => Numbers.Parse(cell.Replace(',', '.').Replace(MinusSign, '-'));

    private static double? ReadCell(InputTable table, int row, int column)
    {
        // A 32-bit float goes by way of its text, so that 8.46 is the same number in every format.
        if (table.Columns[column] is InputColumn.OfNumbers { IsSingle: false } numbers && double.IsFinite(numbers.Values[row]))
        {
            return numbers.Values[row];
        }

        string cell = table.TextAt(row, column);
        return IsBlank(cell)
            ? null
            : Parse(cell) ?? throw table.Error(row, column, "is not a number. Mend it, or leave it blank.");
    }

    private static void CheckDecimalMark(InputTable table, int column)
    {
        const string Remedy = "Save the numbers with a decimal point and without thousands separators.";
        List<int> withCommas = RowsWith(',', table, column);
        List<int> withPoints = RowsWith('.', table, column);
        if (withCommas.Count > 0 && withPoints.Count > 0)
        {
            List<int> fewer = withCommas.Count <= withPoints.Count ? withCommas : withPoints;
            throw table.Error(fewer[0], column, $"mixes commas and points with the rest. {Remedy}");
        }

        List<int> doubtful = MayGroupWithPoints(table, withPoints) ? withPoints : withCommas;
        if (doubtful.Count > 0 && doubtful.TrueForAll(row => Grouped().IsMatch(table.TextAt(row, column))))
        {
            throw table.Error(doubtful[0], column, $"could be a decimal or have a thousands separator. {Remedy}");
        }
    }

    private static List<int> RowsWith(char mark, InputTable table, int column)
    {
        bool HasMark(string cell) => cell.Contains(mark, StringComparison.Ordinal) && !IsBlank(cell);
        return [.. table.Rows.Where(row => HasMark(table.TextAt(row, column)))];
    }

    /// <summary>Between semicolons, a point is a decimal one only if some cell shows that.</summary>
    private static bool MayGroupWithPoints(InputTable table, List<int> rowsWithPoints)
    {
        bool AnyCell(Func<string, bool> shows) => table.Rows.Any(row => table.Columns.Any(column => shows(column.TextAt(row))));
        static bool HasDecimalPoint(string cell) =>
            cell.Contains('.', StringComparison.Ordinal) && IsNumber(cell) && !Grouped().IsMatch(cell);

        return table.HasSemicolons
            && (AnyCell(IsNumberWithComma) || (rowsWithPoints.Count < table.RowCount && !AnyCell(HasDecimalPoint)));
    }

    private static bool IsNumberWithComma(string cell) => cell.Contains(',', StringComparison.Ordinal) && IsNumber(cell);

    [GeneratedRegex(@"\A-?[1-9][0-9]{0,2}([.,][0-9]{3})+\z")]
    private static partial Regex Grouped();
}
