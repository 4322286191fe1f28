using PehStream.Formats.Text;

namespace PehStream.Reports.Text;

/// <summary>A table of text, for the terminal or a report.</summary>
internal sealed record Grid(string[] Header, IEnumerable<string[]> Rows)
{
    /// <summary>The least value that three digits round to 100.</summary>
    private const double LeastWholeNumber = 99.95;

    /// <summary>Lifts a value such as 9.996, which three digits round to 10.0, into the decade that it is shown in.</summary>
    private const double RoundingAllowance = 1.0005;

    private const double LeastWithoutExponent = 0.01;
    private const double LimitWithoutExponent = 1e7;
    private const string ColumnGap = "  ";

    public static Grid Of<T>(IEnumerable<T> items, params (string Title, Func<T, string> Cell)[] columns) => new(
        Array.ConvertAll(columns, column => column.Title),
        items.Select(item => Array.ConvertAll(columns, column => column.Cell(item))));

    /// <summary>Three digits or the whole number, whichever says more, and a dash for no value.</summary>
    public static string Number(double? value)
    {
        if (value is not { } number)
        {
            return "-";
        }

        if (number == 0)
        {
            return "0";
        }

        double magnitude = Math.Abs(number);
        if (magnitude is >= LeastWholeNumber and < LimitWithoutExponent)
        {
            return $"{number:N0}";
        }

        if (magnitude is >= LeastWithoutExponent and < LeastWholeNumber)
        {
            int decade = (int)Math.Floor(Math.Log10(magnitude * RoundingAllowance));
            int decimals = 2 - decade;
            return number.ToString($"F{decimals}", provider: null);
        }

        return $"{number:0.00e0}";
    }

    public static string Percent(double? share) => share is null ? "-" : $"{100 * share:F1}%";

    /// <summary>The same table with only its last rows.</summary>
    public Grid Last(int rows) => this with { Rows = Rows.TakeLast(rows) };

    public string ToText()
    {
        string[][] lines = [Header, .. Rows.Select(row => Array.ConvertAll(row, Spelling.WithoutControls))];
        int[] widths = [.. Header.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(lines.Select(line => Aligned(line, widths)));
    }

    private static string Aligned(string[] cells, int[] widths)
    {
        IEnumerable<string> padded = cells.Select((cell, column) => cell.PadRight(widths[column]));
        string line = string.Join(ColumnGap, padded).TrimEnd();
        return $"{ColumnGap}{line}\n";
    }
}
