using System.Text;
using System.Xml;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Opens a VOTable or a LIGO_LW file, and walks it. No DTD is read, so no entity is expanded and nothing is fetched.
/// </summary>
internal sealed class XmlTables(XmlReader reader, string name)
{
    public string Name => name;

    public static bool Matches(string text) => text.AsSpan().TrimStart() is ['<', '?' or '!' or (>= 'A' and <= 'z'), ..];

    public static TableFile Parse(string text, string name)
    {
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            reader.MoveToContent();
            var xml = new XmlTables(reader, name);
            return reader.LocalName.ToUpperInvariant() switch
            {
                "VOTABLE" => new TableFile(name, "VOTable", new VoTables(xml).Read()),
                "LIGO_LW" => new TableFile(name, "LIGO_LW", LigoLwTables.Read(xml)),
                "HTML" =>
                    throw new InputException($"{name} is a web page, such as a failed download leaves. Fetch the table itself."),
                var root =>
                    throw new InputException($"{name} is XML of the kind {Spelling.Quote(root)}, not a VOTable or LIGO_LW."),
            };
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber} is damaged XML, is cut short, or uses an entity, which is never resolved: "
                    + Spelling.Quote(error.Message),
                error);
        }
    }

    /// <summary>Stops at each element within the current one, at any depth, and gives its name in capitals.</summary>
    public IEnumerable<string> Elements()
    {
        int depth = reader.Depth;
        bool isEmpty = reader.IsEmptyElement;
        while (!isEmpty && Advance() > depth)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader.LocalName.ToUpperInvariant();
            }
        }
    }

    /// <summary>Of the current element, whatever the case of its name. Empty if it has none.</summary>
    public string Attribute(string key)
    {
        string value = "";
        while (reader.MoveToNextAttribute())
        {
            value = reader.LocalName.Equals(key, StringComparison.OrdinalIgnoreCase) ? reader.Value : value;
        }

        reader.MoveToElement();
        return value;
    }

    /// <summary>All the text within the current element, which this reads to its end.</summary>
    public string Text()
    {
        var text = new StringBuilder();
        int depth = reader.Depth;
        bool isEmpty = reader.IsEmptyElement;
        while (!isEmpty && Advance() > depth)
        {
            text.Append(reader.NodeType == XmlNodeType.Comment ? "" : reader.Value);
        }

        return text.ToString().Trim();
    }

    public InputException Error(string problem) => new($"{name}, line {((IXmlLineInfo)reader).LineNumber}: {problem}");

    private int Advance()
    {
        reader.Read();
        TableLimits.CheckDepth(reader.Depth, name);
        return reader.Depth;
    }
}
