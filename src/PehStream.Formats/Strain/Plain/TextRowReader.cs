using PehStream.Core;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Columns of numbers in text of any length, under a header of any wording.</summary>
internal sealed class TextRowReader : IRowReader
{
    private const int MaxHeaderLines = 1000;
    private const int MaxHeaderLineChars = 200;

    private readonly string _path;
    private readonly LineReader _lines;
    private readonly List<string> _header = [];
    private readonly RowSyntax _syntax;

    /// <summary>The first row, which had to be read to find the end of the header.</summary>
    private string? _heldRow;

    private long? _firstEmptyLine;
    private bool _hasAdjacentRows;

    public TextRowReader(string path)
    {
        _path = path;
        _lines = LineReader.Open(path);
        try
        {
            _syntax = ReadHeader();
        }
        catch
        {
            _lines.Dispose();
            throw;
        }
    }

    public int Columns => _syntax.Columns;

    public IReadOnlyList<string> Header => _header;

    public string RowWord => "line";

    public long Number => _lines.Number;

    public long? StrayEmptyLine => _hasAdjacentRows ? _firstEmptyLine : null;

    public bool TryRead(Span<double> row)
    {
        ReadOnlySpan<char> line = NextRow();
        if (!line.IsEmpty && !_syntax.TryParse(line, row))
        {
            string expected = Columns == 1 ? "one number with a decimal point" : $"{Columns} numbers, as the first row is";
            throw new InputException(
                $"{_path}, line {Number}: {Spelling.Quote(line.ToString())} is not {expected}. "
                    + "Mend the line, or start it with # if it is no sample.");
        }

        return !line.IsEmpty;
    }

    public bool TrySkip() => !NextRow().IsEmpty;

    public void Dispose() => _lines.Dispose();

    /// <summary>A line without its comment, or nothing if it has no cells.</summary>
    private static ReadOnlySpan<char> CellsIn(ReadOnlySpan<char> line)
    {
        line = line.Trim(" \uFEFF\u001A");
        if (line is [not ('-' or (>= '0' and <= '9')), ..] or ['-', not (>= '0' and <= '9'), ..])
        {
            // Two quotes are how pandas writes a missing value in a single column.
            string text = line.ToString();
            if (!TextLines.IsData(text) && text != "\"\"")
            {
                return [];
            }
        }

        int comment = line.IndexOf(" #", StringComparison.Ordinal);
        return comment > 0 && !line.EndsWith("#N/A", StringComparison.Ordinal) ? line[..comment] : line;
    }

    private RowSyntax ReadHeader()
    {
        while (_header.Count < MaxHeaderLines && _lines.TryRead(out ReadOnlySpan<char> line))
        {
            string cells = CellsIn(line).ToString();
            if (RowSyntax.Of(cells) is { } syntax)
            {
                HeaderCheck.ThrowIfNoSample(cells, _path, Number);
                _heldRow = cells;
                return syntax.WithEmptyCells(cells, names: _header.FindLast(TextLines.IsData) ?? "");
            }

            HeaderCheck.ThrowIfNoTitle(cells, _path, Number);
            _header.Add(line[..Math.Min(line.Length, MaxHeaderLineChars)].ToString());
        }

        string example = _header.FindLast(TextLines.IsData) is { } last ? $", only lines such as {Spelling.Quote(last)}" : "";
        throw new InputException(
            $"{_path} has no rows of numbers{example}. Strain as text needs a sample on each line, "
                + "alone or after its time in seconds.");
    }

    private ReadOnlySpan<char> NextRow()
    {
        if (_heldRow is { } held)
        {
            _heldRow = null;
            return held;
        }

        long? emptyLine = null;
        while (_lines.TryRead(out ReadOnlySpan<char> line))
        {
            ReadOnlySpan<char> cells = CellsIn(line);
            if (!cells.IsEmpty)
            {
                _firstEmptyLine ??= emptyLine;
                _hasAdjacentRows |= emptyLine is null;
                return cells;
            }

            emptyLine ??= TextLines.IsComment(line.ToString()) ? null : Number;
        }

        return [];
    }
}
