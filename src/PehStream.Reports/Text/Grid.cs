namespace PehStream.Reports.Text;

/// <summary>A table of text, for the terminal or a report.</summary>
internal sealed record Grid(string[] Header, IEnumerable<string[]> Rows)
{
    public static Grid Of<T>(IEnumerable<T> items, params (string Title, Func<T, string> Cell)[] columns) => new(
        Array.ConvertAll(columns, column => column.Title),
        items.Select(item => Array.ConvertAll(columns, column => column.Cell(item))));

    /// <summary>Three digits or the whole number, whichever says more, and a dash for no value.</summary>
    public static string Number(double? value) =>
        value switch
        {
            null => "-",
            0 => "0",
            double large when Math.Abs(large) is >= 99.95 and < 1e7 => $"{large:N0}",
            double plain when Math.Abs(plain) is >= 0.01 and < 100 => plain.ToString(
                $"F{2 - (int)Math.Floor(Math.Log10(Math.Abs(plain) * 1.0005))}", null),
            _ => $"{value:0.00e0}",
        };

    public static string Percent(double? share) => share is null ? "-" : $"{100 * share:F1}%";

    public string ToText()
    {
        // A catalog's names could hold escape sequences.
        string[][] lines =
        [
            Header,
            .. Rows.Select(row =>
                Array.ConvertAll(row, cell => string.Concat(cell.Select(letter => char.IsControl(letter) ? ' ' : letter)))),
        ];
        int[] widths = [.. Header.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(
            lines.Select(line =>
                "  " + string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"));
    }
}
