using System.Globalization;
using System.Text;
using nietras.SeparatedValues;
using PehStream.Formats.Feeds;
using PehStream.Formats.Text;

namespace PehStream.Formats.Export;

/// <summary>CSV with a header row. Marks are comment lines that hold JSON.</summary>
internal sealed class CsvTableWriter : ITableWriter
{
    private readonly Stream _output;
    private readonly StringBuilder _pending = new();
    private readonly SepWriter _rows;

    public CsvTableWriter(Stream output, string[] columns)
    {
        _output = output;
        _rows = Sep.New(',')
            .Writer(options => options with { WriteHeader = false, Escape = true })
            .To(new StringWriter(_pending) { NewLine = "\n" });
        Write(columns);
    }

    public void Write(object?[] cells)
    {
        using SepWriter.Row row = _rows.NewRow();
        for (int i = 0; i < cells.Length; i++)
        {
            row[i].Set(ToText(cells[i]));
        }
    }

    public void Write(FeedMessage mark) => _pending.Append("# ").Append(FieldEncoder.ToJson(mark.Fields())).Append('\n');

    public void Flush()
    {
        _output.Write(Encoding.UTF8.GetBytes(_pending.ToString()));
        _output.Flush();
        _pending.Clear();
    }

    public void Dispose() => _rows.Dispose();

    private static string ToText(object? cell) => cell switch
    {
        long integer => integer.ToString(CultureInfo.InvariantCulture),
        double real => Numbers.Exact(real),
        bool flag => flag ? "true" : "false",
        string text => Defused(text),
        _ => "",
    };

    /// <summary>A spreadsheet would run a cell that starts like a formula. An apostrophe makes it text.</summary>
    private static string Defused(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "'" + text : text;
}
