using System.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads the tables of LIGO_LW XML, such as sngl_inspiral, sngl_burst and segment.</summary>
internal static class LigoLwTables
{
    public static List<InputTable> Read(XmlTables xml)
    {
        List<InputTable> tables = [];
        foreach (string _ in xml.Elements().Where(element => element == "TABLE"))
        {
            tables.Add(ReadTable(xml, tables));
        }

        return tables;
    }

    private static InputTable ReadTable(XmlTables xml, List<InputTable> earlier)
    {
        string title = ShortName(xml.Attribute("Name"));
        List<InputColumn.OfTexts> columns = [];
        List<string> remarks = [];
        List<string> cells = [];
        foreach (string element in xml.Elements())
        {
            if (element == "COLUMN")
            {
                TableLimits.CheckSize(rows: 0, columns.Count + 1, xml.Name);
                columns.Add(ColumnOf(xml));
            }
            else if (element == "COMMENT")
            {
                remarks.Add(xml.Text());
            }
            else if (element == "STREAM")
            {
                cells = ReadStream(xml, columns.Count);
            }
        }

        int rows = columns.Count == 0 ? 0 : cells.Count / columns.Count;
        TableLimits.CheckNext(earlier, rows, columns.Count, xml.Name);
        InputColumn Filled(InputColumn.OfTexts column, int index) =>
            column with { Cells = [.. Enumerable.Range(0, rows).Select(row => cells[(row * columns.Count) + index])] };
        return new InputTable(xml.Name, [.. columns.Select(Filled)], rows) { Title = title, Remarks = remarks };
    }

    /// <summary>Names come with prefixes and endings, as in sngl_inspiral:end_time and sngl_inspiral:table.</summary>
    private static string ShortName(string name) => name.ToLowerInvariant().Split(':').LastOrDefault(part => part != "table", "");

    private static InputColumn.OfTexts ColumnOf(XmlTables xml)
    {
        string name = ShortName(xml.Attribute("Name"));
        bool isTime = name.EndsWith("_time", StringComparison.Ordinal);
        return new InputColumn.OfTexts(name, []) { Unit = xml.Attribute("Unit"), Description = isTime ? "GPS" : "" };
    }

    private static List<string> ReadStream(XmlTables xml, int width)
    {
        if (xml.Attribute("Type").Equals("Remote", StringComparison.OrdinalIgnoreCase))
        {
            throw xml.Error("the rows are in another file, which is never opened. Save them in this one.");
        }

        char delimiter = xml.Attribute("Delimiter") is [var given] ? given : ',';
        List<string> cells = Split(xml.Text(), delimiter, xml.Name);

        // A last cell that is empty is written with a delimiter after it.
        if (cells[^1].Length == 0)
        {
            cells.RemoveAt(cells.Count - 1);
        }

        return width > 0 && cells.Count % width == 0
            ? cells
            : throw xml.Error($"the {cells.Count:N0} cells of a table do not fill whole rows of {width}. Is one missing?");
    }

    /// <summary>Text is in double quotes, within which a backslash takes the next character as it is.</summary>
    private static List<string> Split(string text, char delimiter, string name)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        bool isQuoted = false;
        bool isEscaped = false;
        foreach (char letter in text)
        {
            if (!isQuoted && letter == delimiter)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
                TableLimits.CheckSize(cells.Count, columns: 1, name);
            }
            else if (isEscaped || letter is not ('"' or '\\'))
            {
                cell.Append(letter);
            }

            isQuoted ^= letter == '"' && !isEscaped;
            isEscaped = isQuoted && letter == '\\' && !isEscaped;
        }

        cells.Add(cell.ToString().Trim());
        return cells;
    }
}
