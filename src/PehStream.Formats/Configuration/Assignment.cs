using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>One setting as a user gave it.</summary>
/// <param name="Key">The dotted key.</param>
/// <param name="Value">The value, as text.</param>
/// <param name="Origin">The option, or the file and line, for messages.</param>
/// <param name="Folder">What a relative path in the value starts from, or empty for the working directory.</param>
internal sealed record Assignment(string Key, string Value, string Origin, string Folder = "")
{
    /// <summary>The origin of a setting that was given alone, as key=value.</summary>
    public const string FromOverrides = "`Overrides`";

    /// <summary>The origin of a setting that the user did not give.</summary>
    public const string ByDefault = "the default";

    /// <summary>Those of a configuration and then the overrides. Only a run.json says what its input was.</summary>
    public static List<Assignment> Gather(string? configuration, IEnumerable<string> overrides, out InputSettings input)
    {
        input = new InputSettings();
        List<Assignment> configured = configuration is null ? [] : ConfigurationFile.Read(configuration, out input);
        return [.. configured, .. overrides.Select(Parse)];
    }

    /// <summary>Reads <c>key=value</c>. The value may be quoted as in TOML.</summary>
    public static Assignment Parse(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length < 2)
        {
            throw new InputException($"`Overrides` needs key=value, such as search.threshold=4.5, not {Spelling.Quote(text)}.");
        }

        return new Assignment(parts[0], Unquoted(parts[1]), FromOverrides);
    }

    private static string Unquoted(string value)
    {
        bool isQuoted = value is ['"', .., '"'] or ['\'', .., '\''];
        return isQuoted ? value[1..^1] : value;
    }
}
