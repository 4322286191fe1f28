using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>A row's cells, trimmed, one for each column.</summary>
internal readonly record struct TextRow(int Line, string[] Cells);

/// <summary>A table as text, whatever separates its columns and whatever stands above its header.</summary>
/// <param name="Name">The file, for messages.</param>
/// <param name="Columns">The header.</param>
/// <param name="Rows">The data, without blank lines, rules and comments.</param>
/// <param name="Separator">What is between the cells; a space for aligned columns.</param>
/// <param name="CommentedOut">How many lines below the header are comments.</param>
internal sealed record TextTable(string Name, string[] Columns, List<TextRow> Rows, char Separator, int CommentedOut)
{
    public const int MaxMegabytes = 256;

    /// <summary>Ten simulated years are 12 million cells.</summary>
    private const long MaxCells = 30_000_000;
    private const int MaxLineChars = 100_000, MaxLinesAboveHeader = 2000;

    private static readonly SearchValues<char> Fillers = SearchValues.Create(" \t,;|\"-=+:\u00A0");

    /// <summary>Finds the header, which is the first line whose cells satisfy a test. Null if there is none.</summary>
    public static TextTable? Parse(string text, string name, Func<string[], bool> isHeader)
    {
        string[] lines = Lines(text, name);
        if (Array.Find(lines, line => !string.IsNullOrWhiteSpace(line))?.TrimStart() is ['{', ..])
        {
            return FromJsonLines(lines, name) is var table && isHeader(table.Columns) ? table : null;
        }

        // A comment or a title may name the columns too, so the header is the last such line before the data begin.
        (int Index, char Separator, string[] Columns)? header = null;
        for (int i = 0; i < Math.Min(lines.Length, MaxLinesAboveHeader); i++)
        {
            if (CellSplitter.AsHeader(lines[i], isHeader) is { } found)
            {
                header = (i, found.Separator, found.Columns);
            }
            else if (header is not null && !IsComment(lines[i]) && !IsFiller(lines[i]))
            {
                break;
            }
        }

        return header is var (index, separator, columns) ? ReadRows(lines, name, index, separator, columns) : null;
    }

    /// <summary>The cells of the line that most looks like a header, for a message about a column that is missing.</summary>
    public static string[] GuessColumns(string text) =>
        text[..Math.Min(text.Length, MaxLineChars)].Split('\n').Take(50)
            .Select(line => CellSplitter.AsHeader(line, cells => cells.Length > 1)?.Columns ?? [])
            .MaxBy(cells => cells.Count(cell => cell is [var first, ..] && char.IsLetter(first))) ?? [];

    public static string[] Lines(string text, string name)
    {
        if (text.AsSpan().CountAny("\n,;|\t") > MaxCells)
        {
            throw TooLarge(name);
        }

        string[] lines = text.Split('\n');
        return Array.FindIndex(lines, line => line.Length > MaxLineChars) is >= 0 and int index
            ? throw new InputException(
                $"{name}, line {index + 1} is longer than the limit of {MaxLineChars} characters. Is this a table?")
            : lines;
    }

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart(" \t\"") is (['#' or '%', ..] or ['/', '/', ..]) and not ['#', 'N', '/', 'A', ..];

    /// <summary>Blank, only separators, or a rule drawn under a header.</summary>
    public static bool IsFiller(string line) => !line.AsSpan().ContainsAnyExcept(Fillers);

    public InputException Error(TextRow row, int column, string problem) =>
        new(
            $"{Name}, line {row.Line}: {Spelling.Quote(row.Cells[column])} in column {Spelling.Quote(Columns[column])} {problem}"
        );

    private static InputException TooLarge(string name) =>
        new($"{name} has more than the limit of {MaxCells:N0} cells. Cut it down.");

    private static TextTable ReadRows(string[] lines, string name, int header, char separator, string[] columns)
    {
        List<(int Line, string Text)> records = [];
        int comments = 0;
        for (int i = header + 1; i < lines.Length; i++)
        {
            if (IsComment(lines[i]))
            {
                comments += lines[i].Contains("{\"type\"", StringComparison.Ordinal) ? 0 : 1;
            }
            else if (!IsFiller(lines[i]) && lines[i].TrimStart('\uFEFF') != lines[header])
            {
                records.Add((i + 1, CellSplitter.JoinQuotedLines(lines, ref i, separator)));
            }
        }

        if ((long)records.Count * columns.Length > MaxCells)
        {
            throw TooLarge(name);
        }

        Func<string, string[]> split = separator == ' '
            ? AlignedColumns.Splitter(lines[header], records.ConvertAll(record => record.Text), columns)
            : line => CellSplitter.Split(line, separator);
        int named = Array.FindLastIndex(columns, column => column.Length > 0) + 1;
        TextRow ToRow((int Line, string Text) record)
        {
            string[] cells = split(record.Text);
            if (cells.Length < named || cells.Skip(named).Any(cell => cell.Length > 0) && cells.Length > columns.Length)
            {
                throw new InputException(
                    $"{name}, line {record.Line} has {cells.Length} cells, "
                        + $"but the header on line {header + 1} has {columns.Length}. "
                        + "Quote cells that hold the separator, fill in blanks, or start the line with # to leave it out.");
            }

            if (Array.Find(cells, cell => cell.Length > 0)?.ToLowerInvariant().TrimEnd(':') is "total" or "totals" or "sum")
            {
                throw new InputException($"{name}, line {record.Line} is a row of totals. Delete it, or start it with #.");
            }

            Array.Resize(ref cells, named);
            return new TextRow(record.Line, cells);
        }

        return new TextTable(name, columns[..named], records.ConvertAll(ToRow), separator, comments);
    }

    private static TextTable FromJsonLines(string[] lines, string name)
    {
        List<(int Line, Dictionary<string, string> Cells)> rows = [];
        foreach ((int index, string line) in lines.Index().Where(each => !string.IsNullOrWhiteSpace(each.Item)))
        {
            try
            {
                Dictionary<string, string> cells = (JsonNode.Parse(line) ?? new JsonObject())
                    .AsObject()
                    .ToDictionary(field => field.Key, field => $"{field.Value}");
                if (cells.GetValueOrDefault("type") is not ("run" or "live" or "end"))
                {
                    rows.Add((index + 1, cells));
                }
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
            {
                throw new InputException(
                    $"{name}, line {index + 1} is not one JSON object. JSON must be JSON Lines, with a row on each line.", error);
            }
        }

        string[] columns = [.. rows.SelectMany(row => row.Cells.Keys).Distinct()];
        return (long)rows.Count * columns.Length > MaxCells
            ? throw TooLarge(name)
            : new TextTable(
                name,
                columns,
                rows.ConvertAll(row => new TextRow(
                    row.Line, Array.ConvertAll(columns, key => row.Cells.GetValueOrDefault(key, "")))),
                ',',
                0);
    }
}
