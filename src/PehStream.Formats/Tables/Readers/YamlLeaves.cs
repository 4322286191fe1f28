using System.Globalization;
using PehStream.Core;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A value in YAML, under its keys in lower case and the numbers of its list items.</summary>
internal sealed record YamlLeaf(string[] Path, string Value);

/// <summary>Lists the values of a YAML text. It builds no object and expands no alias of a list or a map.</summary>
internal sealed class YamlLeaves
{
    private const int MaxChars = 4_000_000;

    private readonly List<YamlLeaf> _leaves = [];
    private readonly Dictionary<AnchorName, string> _anchored = [];
    private readonly Parser _parser;
    private readonly string _name;

    private YamlLeaves(string yaml, string name) => (_parser, _name) = (new Parser(new StringReader(yaml)), name);

    public static List<YamlLeaf> Of(string yaml, string name)
    {
        if (yaml.Length > MaxChars)
        {
            throw new InputException($"{name} has more than the limit of {MaxChars:N0} characters of YAML metadata.");
        }

        // The parser reads ahead over a run of opening brackets, in a time that grows as its square.
        TableLimits.CheckDepth(DeepestBracket(yaml), name);
        try
        {
            return new YamlLeaves(yaml, name).ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            string where = error is YamlException { Start.Line: var line } ? $" at line {line}" : "";
            throw new InputException(
                $"{name} has damaged YAML metadata{where}, so its units are not known. Mend it, or save it again.", error);
        }
    }

    private static int DeepestBracket(string yaml)
    {
        int depth = 0;
        int deepest = 0;
        foreach (char letter in yaml)
        {
            depth = letter switch { '[' or '{' => depth + 1, ']' or '}' => Math.Max(0, depth - 1), _ => depth };
            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    private List<YamlLeaf> ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (_parser.TryConsume<DocumentStart>(out _))
        {
            ReadNode([]);
        }

        return _leaves;
    }

    private void ReadNode(string[] path)
    {
        TableLimits.CheckDepth(path.Length, _name);
        if (_parser.TryConsume<MappingStart>(out _))
        {
            while (!_parser.TryConsume<MappingEnd>(out _))
            {
                ReadNode([.. path, ReadValue().ToLowerInvariant()]);
            }
        }
        else if (_parser.TryConsume<SequenceStart>(out _))
        {
            for (int item = 0; !_parser.TryConsume<SequenceEnd>(out _); item++)
            {
                ReadNode([.. path, item.ToString(CultureInfo.InvariantCulture)]);
            }
        }
        else
        {
            _leaves.Add(new YamlLeaf(path, ReadValue()));
        }
    }

    private string ReadValue()
    {
        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return _anchored.GetValueOrDefault(alias.Value, "");
        }

        Scalar scalar = _parser.Consume<Scalar>();
        if (!scalar.Anchor.IsEmpty)
        {
            _anchored[scalar.Anchor] = scalar.Value;
        }

        return scalar.Value;
    }
}
