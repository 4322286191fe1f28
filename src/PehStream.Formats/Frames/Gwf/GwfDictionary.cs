namespace PehStream.Formats.Frames.Gwf;

/// <summary>The kinds of structure that a file has described so far. Class numbers and fields differ between files.</summary>
internal sealed class GwfDictionary
{
    /// <summary>The largest kind has 62. The limit bounds what one small structure can cost to read.</summary>
    private const int MaxFields = 256;

    private readonly Dictionary<int, GwfKind> _kinds = new() { [1] = GwfKind.Heading, [2] = GwfKind.Element };
    private GwfKind? _lastNamed;

    /// <summary>The position up to which every entry has been taken in.</summary>
    public long KnownUpTo { get; private set; }

    public GwfKind? KindOf(int classNumber) => _kinds.GetValueOrDefault(classNumber);

    /// <summary>Takes in an FrSH or an FrSE.</summary>
    public void Learn(GwfRecord entry)
    {
        if (entry.Structure.Kind == GwfKind.Heading)
        {
            _lastNamed = new GwfKind(entry.Text("name"), (int)entry.Integer("class"));
            if (!_kinds.TryAdd(_lastNamed.Class, _lastNamed))
            {
                throw entry.Damaged("describes a class for the second time");
            }
        }
        else if (_lastNamed is { Fields.Count: < MaxFields } && entry.Structure.Start == KnownUpTo)
        {
            _lastNamed.Add(new GwfField(entry.Text("name"), entry.Text("class")));
        }
        else
        {
            throw entry.Damaged("is out of place");
        }

        KnownUpTo = entry.Structure.End;
    }
}
