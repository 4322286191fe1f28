using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Units;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>
/// A selection as a table. It states a figure in its metadata, or in a comment such as "# total_generated = 100000".
/// </summary>
internal sealed partial class TableSheet(InputTable table) : Sheet
{
    public const string SpinsKey = "sampling_pdf_has_spins";

    private readonly ILookup<string, string> _stated = table.Remarks.SelectMany(remark => Statement().Matches(remark)).ToLookup(
        match => ColumnNames.LettersOutsideBrackets(match.Groups["key"].Value), match => match.Groups["value"].Value);

    public override string Name => table.Name;

    public override string[] Columns => table.Headings;

    public override int RowCount => table.RowCount;

    public override bool? HasSpinsInDensity => StatedText(SpinsKey) switch
    {
        null => null,
        var word => bool.TryParse(word, out bool hasSpins)
            ? hasSpins
            : throw new InputException($"In {Name}, {SpinsKey} must be true or false, not {Spelling.Quote(word)}."),
    };

    public override double[] Numbers(string column)
    {
        // The false-alarm rate of a missed injection is often infinite, which no other table may hold.
        static bool IsInfinite(string cell) => cell.TrimStart('+').ToLowerInvariant() is "inf" or "infinity";
        string[] cells = Texts(column);
        var finite = new InputColumn.OfTexts(column, Array.ConvertAll(cells, cell => IsInfinite(cell) ? "" : cell));
        InputTable read = table with { Columns = [.. table.Columns.Select(each => each.Name == column ? finite : each)] };
        double?[] values = NumberColumn.Read(read, Array.IndexOf(Columns, column));
        return [.. values.Zip(cells, (value, cell) => value ?? (IsInfinite(cell) ? double.PositiveInfinity : double.NaN))];
    }

    public override string[] Texts(string column)
    {
        int index = Array.IndexOf(Columns, column);
        return Array.LastIndexOf(Columns, column) == index
            ? [.. table.Rows.Select(row => table.TextAt(row, index))]
            : throw new InputException($"{Name} has two columns named {Spelling.Quote(column)}. Remove one.");
    }

    public override double? Stated(params string[] names)
    {
        if (names.FirstOrDefault(name => StatedText(name) is not null) is not { } key)
        {
            return null;
        }

        string value = StatedText(key)!;
        return Text.Numbers.Parse(value) is { } number && !Grouped().IsMatch(value)
            ? number
            : throw new InputException(
                $"In {Name}, {key} is {Spelling.Quote(value)}. Give a plain number, with no unit and no thousands separator.");
    }

    public override double UnitMpc(string column) => DistanceColumn.UnitOf(table, Array.IndexOf(Columns, column)).Mpc;

    protected override string PlaceOf(int row) => table.PlaceOf(row);

    /// <summary>A spreadsheet quotes a comment, and pads it with separators.</summary>
    [GeneratedRegex(
        @"^[ \t""]*(#|%|//)?[ \t]*(?<key>[A-Za-z_]+)[ \t]*[=:][ \t]*(?<value>.*?)[ \t"",;|]*$",
        RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Statement();

    [GeneratedRegex(@"\A[1-9][0-9]{0,2}\.000\z")]
    private static partial Regex Grouped();

    /// <summary>Files that were joined state a figure once for each part, and which rows are whose is then lost.</summary>
    private string? StatedText(string key) => _stated[ColumnNames.LettersOutsideBrackets(key)].ToArray() switch
    {
        [] => null,
        [var value] => value,
        _ => throw new InputException($"{Name} states {key} more than once. For several runs, give it as a column beside run."),
    };
}
