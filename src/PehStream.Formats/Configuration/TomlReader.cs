using System.Globalization;
using PehStream.Core;
using PehStream.Formats.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace PehStream.Formats.Configuration;

/// <summary>Turns one TOML file into assignments to dotted keys, each of which knows its line.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="folder">What relative paths in the file start from.</param>
internal sealed class TomlReader(string name, string folder)
{
    /// <summary>No key nests deeper than this, and the parser recurses once for each open bracket.</summary>
    private const int MaxBrackets = 200;

    public List<Assignment> Read(string toml)
    {
        DocumentSyntax document = ParseSyntax(toml);
        ThrowIfInvalid(document, toml);

        List<Assignment> assignments = [];
        AddPairs(assignments, "", document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            if (table is TableArraySyntax)
            {
                throw new InputException($"{Origin(table)}: sections take single brackets, as in [population.bbh].");
            }

            AddPairs(assignments, Dotted(table.Name) + ".", table.Items);
        }

        return assignments;
    }

    private static string Dotted(KeySyntax? key)
    {
        if (key is null)
        {
            return "";
        }

        IEnumerable<BareKeyOrStringValueSyntax?> parts = key.DotKeys.Select(item => item.Key).Prepend(key.Key);
        return string.Join('.', parts.Select(TextOfKey));
    }

    private static string? TextOfKey(BareKeyOrStringValueSyntax? part) => part switch
    {
        BareKeySyntax bare => bare.Key?.Text,
        StringValueSyntax quoted => quoted.Value,
        _ => "",
    };

    private static string? TextOfName(ValueSyntax? name) => name is StringValueSyntax text ? text.Value : name?.ToString();

    private DocumentSyntax ParseSyntax(string toml)
    {
        if (toml.AsSpan().CountAny('[', '{') > MaxBrackets)
        {
            throw new InputException($"{name} has more than {MaxBrackets} brackets, so it is not a PehStream configuration.");
        }

        try
        {
            return SyntaxParser.Parse(toml, name, validate: true);
        }
        catch (Exception error) when (error is TomlException or ArgumentOutOfRangeException)
        {
            throw new InputException($"{name} is not valid TOML: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    private void ThrowIfInvalid(DocumentSyntax document, string toml)
    {
        DiagnosticMessage? error = document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error);
        if (error is null)
        {
            return;
        }

        int lineIndex = error.Span.Start.Line;
        string line = toml.Split('\n').ElementAtOrDefault(lineIndex) ?? "";
        string cause = error.Message.ReplaceLineEndings(" ");
        throw new InputException(
            $"{name}, line {lineIndex + 1}: {Spelling.Quote(line)} is not valid TOML ({cause}). "
                + "Text needs straight quotes, and numbers a decimal point.");
    }

    private void AddPairs(List<Assignment> assignments, string prefix, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string key = prefix + Dotted(pair.Key);
            if (pair.Value is InlineTableSyntax table)
            {
                AddPairs(assignments, key + ".", table.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>());
            }
            else
            {
                assignments.Add(new Assignment(key, TextOfValue(pair, key), Origin(pair), folder));
            }
        }
    }

    private string TextOfValue(KeyValueSyntax pair, string key) => pair.Value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax integer => integer.Value.ToString(CultureInfo.InvariantCulture),
        FloatValueSyntax real => Numbers.Exact(real.Value),
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        ArraySyntax list when key == NetworkKeys.Detectors => string.Join(',', list.Items.Select(item => TextOfName(item.Value))),
        _ => throw new InputException(
            $"{Origin(pair)}: {Spelling.Quote(key)} must be one number or one text, not a list or a date."),
    };

    private string Origin(SyntaxNode node) => $"{name}, line {node.Span.Start.Line + 1}";
}
