using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A FIELD of a VOTable.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="DataType">In lower case, such as double or unicodechar.</param>
/// <param name="ArraySize">Empty for one value, and otherwise such as 15, 3x2 or *.</param>
internal sealed record VoField(string Name, string DataType, string ArraySize)
{
    public string Unit { get; init; } = "";

    public string Description { get; init; } = "";

    /// <summary>The number that stands for a missing one.</summary>
    public double? Null { get; init; }

    /// <summary>Reads the current element, with the time systems that it may refer to.</summary>
    public static VoField Read(XmlTables xml, Dictionary<string, VoTimeSystem> timeSystems)
    {
        string name = xml.Attribute("name") is { Length: > 0 } given ? given : xml.Attribute("ID");
        var field = new VoField(name, xml.Attribute("datatype").ToLowerInvariant(), xml.Attribute("arraysize"))
        {
            Unit = VizierColumns.UnitOf(xml.Attribute("unit")),
        };
        string ucd = xml.Attribute("ucd") is { Length: > 0 } words ? $"ucd={words}" : "";
        string timeSystem = timeSystems.GetValueOrDefault(xml.Attribute("ref"))?.Describe(field.Unit) ?? "";
        string description = "";
        foreach (string element in xml.Elements())
        {
            description = element == "DESCRIPTION" ? xml.Text() : description;
            field = element == "VALUES" ? field with { Null = Numbers.Parse(xml.Attribute("null")) } : field;
        }

        string[] parts = [description, timeSystem, ucd];
        return field with { Description = string.Join(", ", parts.Where(part => part.Length > 0)) };
    }

    public InputColumn WithTexts(List<string> cells)
    {
        string TextOf(string cell) => (DataType, cell.ToLowerInvariant()) switch
        {
            ("boolean", "t" or "1") => "true",
            ("boolean", "f" or "0") => "false",
            _ => Null is not null && Numbers.Parse(cell) == Null ? "" : cell,
        };

        bool isPlain = Null is null && DataType != "boolean";
        return Described(new InputColumn.OfTexts(Name, isPlain ? [.. cells] : [.. cells.Select(TextOf)]));
    }

    public InputColumn WithNumbers(List<double> cells)
    {
        double[] values = [.. cells.Select(value => value == Null ? double.NaN : value)];
        return Described(new InputColumn.OfNumbers(Name, values) { IsSingle = DataType == "float" });
    }

    public InputColumn Described(InputColumn column) => column with { Name = Name, Unit = Unit, Description = Description };
}
