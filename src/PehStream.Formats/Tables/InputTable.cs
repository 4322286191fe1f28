using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>A user's table, as every reader yields it. Rows and columns are known by their indices.</summary>
/// <param name="Name">The file, for messages.</param>
/// <param name="Columns">All of one length.</param>
/// <param name="RowCount">That length.</param>
internal sealed record InputTable(string Name, InputColumn[] Columns, int RowCount)
{
    /// <summary>Its name within a file that can hold several.</summary>
    public string Title { get; init; } = "";

    /// <summary>Each row's line, if the file has a line for each row.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>All that the file says beside the cells: comments, titles, and metadata as "key = value".</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Signs that rows are missing, or that cells have slipped into other columns.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How many lines below the header are comments.</summary>
    public int CommentedOut { get; init; }

    /// <summary>Whether semicolons part the cells, which is the mark of a locale with decimal commas.</summary>
    public bool HasSemicolons { get; init; }

    public string[] Headings => Array.ConvertAll(Columns, column => column.Name);

    public IEnumerable<int> Rows => Enumerable.Range(0, RowCount);

    /// <summary>A table of text, from rows that each have a cell for every heading.</summary>
    public static InputTable OfRows(string name, string[] headings, IReadOnlyList<string[]> rows)
    {
        InputColumn ColumnOf(string heading, int index) => new InputColumn.OfTexts(heading, [.. rows.Select(row => row[index])]);
        return new InputTable(name, [.. headings.Select(ColumnOf)], rows.Count);
    }

    public string TextAt(int row, int column) => Columns[column].TextAt(row);

    /// <summary>The column for the first of these names that it has.</summary>
    public int? Find(params string[] names) => ColumnNames.Find(Headings, names);

    /// <summary>The column that names its rows, if it has one.</summary>
    public int? FindNames() =>
        Find("commonName", "name", "event", "grb", "tns_name", "event_name", "iau_name", "frb", "superevent_id", "key");

    /// <summary>The value of a key in the remarks, whatever the case of its letters.</summary>
    public string? Stated(string key)
    {
        string opening = $"{key} = ";
        string? entry = Remarks.FirstOrDefault(remark => remark.StartsWith(opening, StringComparison.OrdinalIgnoreCase));
        return entry?[opening.Length..];
    }

    /// <summary>Joined tables may have two columns of one name, and either could be meant.</summary>
    public void CheckUnique(int column)
    {
        if (Headings.Count(Columns[column].Name.Equals) > 1)
        {
            throw new InputException($"{Name} has the column {Quoted(column)} twice. Keep one.");
        }
    }

    public InputTable Where(Func<int, bool> keeps)
    {
        int[] kept = [.. Rows.Where(keeps)];
        return this with
        {
            Columns = Array.ConvertAll(Columns, column => column.Pick(kept)),
            RowCount = kept.Length,
            Lines = Lines is null ? null : Array.ConvertAll(kept, row => Lines[row]),
        };
    }

    public string PlaceOf(int row) => Lines is null ? $"row {row + 1}" : $"line {Lines[row]}";

    public string Quoted(int column) => Spelling.Quote(Columns[column].Name);

    public InputException Error(int row, int column, string problem) =>
        new($"{Name}, {PlaceOf(row)}: {Spelling.Quote(TextAt(row, column))} in column {Quoted(column)} {problem}");
}
