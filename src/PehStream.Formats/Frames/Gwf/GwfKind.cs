namespace PehStream.Formats.Frames.Gwf;

/// <summary>A kind of structure, such as FrVect, as a file's dictionary describes it.</summary>
internal sealed class GwfKind(string name, int classNumber)
{
    /// <summary>Every structure starts with its length, its checksum scheme, its class and its instance.</summary>
    public const int PrefixBytes = 14;

    private readonly List<GwfField> _fields = [];
    private readonly Dictionary<string, int> _places = [];

    /// <summary>FrSH, which names a kind. It and FrSE are the only kinds that no file describes.</summary>
    public static GwfKind Heading { get; } = Parse("FrSH", 1, "name STRING, class INT_2U, comment STRING, chkSum INT_4U");

    /// <summary>FrSE, which adds a field to the kind that was named last.</summary>
    public static GwfKind Element { get; } = Parse("FrSE", 2, "name STRING, class STRING, comment STRING, chkSum INT_4U");

    public string Name => name;

    public int Class => classNumber;

    public IReadOnlyList<GwfField> Fields => _fields;

    /// <summary>From a list of fields with commas between them, each a name and then a type.</summary>
    public static GwfKind Parse(string name, int classNumber, string fields)
    {
        var kind = new GwfKind(name, classNumber);
        foreach (string field in fields.Split(',', StringSplitOptions.TrimEntries))
        {
            string[] nameAndType = field.Split(' ', 2);
            kind.Add(new GwfField(nameAndType[0], nameAndType[1]));
        }

        return kind;
    }

    public void Add(GwfField field)
    {
        _places[field.Name] = _fields.Count;
        _fields.Add(field);
    }

    /// <summary>The index of a field, or -1.</summary>
    public int PlaceOf(string field) => _places.GetValueOrDefault(field, -1);
}
