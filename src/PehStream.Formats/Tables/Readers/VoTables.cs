namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads the tables of a VOTable 1.4, whose rows may be TABLEDATA, BINARY, BINARY2 or FITS.</summary>
internal sealed class VoTables(XmlTables xml)
{
    private readonly List<InputTable> _tables = [];
    private readonly List<string> _sharedRemarks = [];
    private readonly Dictionary<string, VoTimeSystem> _timeSystems = [];

    public List<InputTable> Read()
    {
        foreach (string element in xml.Elements())
        {
            if (element == "TABLE")
            {
                _tables.Add(ReadTable());
            }
            else
            {
                ReadRemark(element, _sharedRemarks);
            }
        }

        // A service says after its table whether that is whole.
        return _tables.ConvertAll(table => table with { Remarks = [.. table.Remarks, .. _sharedRemarks] });
    }

    private InputTable ReadTable()
    {
        string title = xml.Attribute("name") is { Length: > 0 } given ? given : $"{_tables.Count + 1}";
        List<VoField> fields = [];
        List<string> remarks = [];
        InputTable? table = null;
        foreach (string element in xml.Elements())
        {
            if (element == "FIELD")
            {
                TableLimits.CheckSize(rows: 0, fields.Count + 1, xml.Name);
                fields.Add(VoField.Read(xml, _timeSystems));
            }
            else if (element is "TABLEDATA" or "BINARY" or "BINARY2" or "FITS")
            {
                table = ReadRows(element, fields);
            }
            else
            {
                ReadRemark(element, remarks);
            }
        }

        table ??= new InputTable(xml.Name, [.. fields.Select(field => field.WithTexts([]))], RowCount: 0);
        TableLimits.CheckNext(_tables, table.RowCount, table.Columns.Length, xml.Name);
        return table with { Title = title, Remarks = remarks };
    }

    private void ReadRemark(string element, List<string> remarks)
    {
        if (element == "TIMESYS")
        {
            string id = xml.Attribute("ID") is { Length: > 0 } given ? given : "?";
            _timeSystems[id] = new VoTimeSystem(xml.Attribute("timeorigin"), xml.Attribute("timescale"));
        }
        else if (remarks.Count < TableLimits.MaxRemarks && element is "PARAM" or "INFO")
        {
            remarks.Add($"{xml.Attribute("name")} = {xml.Attribute("value")} {xml.Attribute("unit")}".Trim());
        }
        else if (remarks.Count < TableLimits.MaxRemarks && element == "DESCRIPTION")
        {
            remarks.Add(xml.Text().ReplaceLineEndings(" "));
        }
    }

    private InputTable ReadRows(string serialisation, List<VoField> fields) => serialisation switch
    {
        "TABLEDATA" => ReadTableData(fields),
        "FITS" => FitsTables.Parse(ReadStream(), xml.Name) is [var table] && table.Columns.Length == fields.Count
            ? table with { Columns = [.. fields.Zip(table.Columns, (field, column) => field.Described(column))] }
            : throw xml.Error("the FITS stream does not have the table's fields."),
        _ => new VoBinaryRows(ReadStream(), fields, hasNullFlags: serialisation == "BINARY2", xml.Name).Read(),
    };

    private InputTable ReadTableData(List<VoField> fields)
    {
        List<string>[] cells = [.. fields.Select(_ => new List<string>())];
        int rows = 0;
        foreach (string _ in xml.Elements())
        {
            TableLimits.CheckSize(++rows, fields.Count, xml.Name);
            string[] row = [.. xml.Elements().Select(_ => xml.Text()).Take(fields.Count + 1)];
            if (row.Length != fields.Count)
            {
                throw xml.Error($"row {rows} does not have a cell for each of the {fields.Count} fields.");
            }

            for (int field = 0; field < row.Length; field++)
            {
                cells[field].Add(row[field]);
            }
        }

        return new InputTable(xml.Name, [.. fields.Zip(cells, (field, texts) => field.WithTexts(texts))], rows);
    }

    private byte[] ReadStream()
    {
        byte[]? bytes = null;
        foreach (string _ in xml.Elements())
        {
            if (xml.Attribute("href").Length > 0)
            {
                throw xml.Error("the rows are in another file, which is never opened. Save the VOTable with its rows in it.");
            }

            try
            {
                bytes = Convert.FromBase64String(xml.Text());
            }
            catch (FormatException)
            {
                throw xml.Error("the stream of rows is not base64. Fetch the file again.");
            }
        }

        return bytes ?? throw xml.Error("the table has no stream of rows.");
    }
}
