using System.Globalization;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace PehStream.Formats.Configuration;

/// <summary>Reads a TOML file, the settings in a run.json, or one of the shipped configurations by name.</summary>
internal static class ConfigurationFile
{
    private const int MaxMegabytes = 1;

    /// <summary>No key nests deeper than this, and the parser recurses once for each open bracket.</summary>
    private const int MaxBrackets = 200;

    private const string ResourcePrefix = "config/";

    public static IEnumerable<string> ShippedNames => typeof(ConfigurationFile).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .Select(name => Path.GetFileNameWithoutExtension(name))
        .Order(StringComparer.Ordinal);

    public static List<Assignment> Read(string pathOrName) => Read(pathOrName, out _);

    /// <summary>A file of that name wins over a shipped configuration. Only a run.json says what its input was.</summary>
    public static List<Assignment> Read(string pathOrName, out InputSettings input)
    {
        input = new InputSettings();
        if (!File.Exists(pathOrName))
        {
            using Stream? shipped = typeof(ConfigurationFile).Assembly.GetManifestResourceStream(
                $"{ResourcePrefix}{pathOrName}.toml");
            return shipped is null
                ? throw new InputException(
                    $"There is no configuration file '{pathOrName}'. Give a TOML file, "
                        + $"or one of {string.Join(", ", ShippedNames)}.")
                : Parse(TextFile.Read(shipped, pathOrName, MaxMegabytes), pathOrName, folder: "");
        }

        string text = TextFile.Read(pathOrName, RunDescription.MaxMegabytes);
        if (text.AsSpan().TrimStart() is not ['{', ..])
        {
            return text.Length <= MaxMegabytes * 1_000_000
                ? Parse(text, pathOrName, Path.GetDirectoryName(pathOrName) ?? "")
                : throw TextFile.TooLarge(pathOrName, MaxMegabytes);
        }

        Settings stored = RunDescription.Parse(text, pathOrName).Settings;
        input = stored.Input;
        return SettingsJson.AssignmentsOf(stored, pathOrName);
    }

    public static List<Assignment> Parse(string toml, string name, string folder)
    {
        var reader = new Reader(name, folder);
        DocumentSyntax document = ParseSyntax(toml, name);
        foreach (KeyValueSyntax pair in document.KeyValues)
        {
            reader.Add("", pair);
        }

        foreach (TableSyntaxBase table in document.Tables)
        {
            if (table is TableArraySyntax)
            {
                throw new InputException($"{reader.Origin(table)}: sections take single brackets, as in [population.bbh].");
            }

            foreach (KeyValueSyntax pair in table.Items)
            {
                reader.Add(Dotted(table.Name) + ".", pair);
            }
        }

        return reader.Assignments;
    }

    private static DocumentSyntax ParseSyntax(string toml, string name)
    {
        if (toml.AsSpan().CountAny('[', '{') > MaxBrackets)
        {
            throw new InputException($"{name} has more than {MaxBrackets} brackets, so it is not a PehStream configuration.");
        }

        try
        {
            DocumentSyntax document = SyntaxParser.Parse(toml, name, validate: true);
            return document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } first
                ? throw new InputException(
                    $"{name}, line {first.Span.Start.Line + 1}: "
                        + $"{Spelling.Quote(toml.Split('\n').ElementAtOrDefault(first.Span.Start.Line) ?? "")} "
                        + $"is not valid TOML ({first.Message.ReplaceLineEndings(" ")}). Text needs straight quotes, "
                        + "and numbers a decimal point.")
                : document;
        }
        catch (Exception error) when (error is TomlException or ArgumentOutOfRangeException)
        {
            throw new InputException($"{name} is not valid TOML: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    private static string Dotted(KeySyntax? key) =>
        key is null ? "" : string.Join('.', key.DotKeys.Select(item => item.Key).Prepend(key.Key).Select(part => part switch
        {
            BareKeySyntax bare => bare.Key?.Text,
            StringValueSyntax quoted => quoted.Value,
            _ => "",
        }));

    private sealed class Reader(string name, string folder)
    {
        public List<Assignment> Assignments { get; } = [];

        public string Origin(SyntaxNode node) => $"{name}, line {node.Span.Start.Line + 1}";

        public void Add(string prefix, KeyValueSyntax pair)
        {
            string key = prefix + Dotted(pair.Key);
            if (pair.Value is InlineTableSyntax table)
            {
                foreach (KeyValueSyntax inner in table.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>())
                {
                    Add(key + ".", inner);
                }

                return;
            }

            string value = pair.Value switch
            {
                StringValueSyntax text => text.Value ?? "",
                IntegerValueSyntax integer => integer.Value.ToString(CultureInfo.InvariantCulture),
                FloatValueSyntax real => Numbers.Exact(real.Value),
                BooleanValueSyntax flag => flag.Value ? "true" : "false",
                _ => throw new InputException(
                    $"{Origin(pair)}: {Spelling.Quote(key)} must be one number or one text, not a list or a date."),
            };
            Assignments.Add(new Assignment(key, value, Origin(pair), folder));
        }
    }
}
