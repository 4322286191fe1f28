using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>One key of the configuration: how to read it from text into a section, and how to write it back.</summary>
/// <param name="Name">The key.</param>
/// <param name="Expected">What a valid value is, to finish the sentence "it must be".</param>
/// <param name="Get">The value in a section.</param>
/// <param name="Set">The section with a new value, or null if the text is not valid.</param>
internal sealed record SettingKey<T>(string Name, string Expected, Func<T, JsonNode> Get, Func<T, string, T?> Set)
    where T : class
{
    /// <summary>This key as a key of the section that holds its own.</summary>
    public SettingKey<TOuter> Within<TOuter>(string section, Func<TOuter, T> get, Func<TOuter, T, TOuter> set)
        where TOuter : class => new(
            $"{section}.{Name}",
            Expected,
            outer => Get(get(outer)),
            (outer, text) => Set(get(outer), text) is { } changed ? set(outer, changed) : null);
}

/// <summary>Makes the common kinds of key for one section.</summary>
internal sealed class KeyFactory<T>
    where T : class
{
    public List<SettingKey<T>> Keys { get; } = [];

    public KeyFactory<T> Add(string name, string expected, Func<T, JsonNode> get, Func<T, string, T?> set)
    {
        Keys.Add(new SettingKey<T>(name, expected, get, set));
        return this;
    }

    public KeyFactory<T> Number(string name, double min, double max, Func<T, double> get, Func<T, double, T> set) => Add(
        name,
        $"a number from {Numbers.Exact(min)} to {Numbers.Exact(max)}",
        section => get(section),
        (section, text) => Numbers.Parse(text) is { } value && value >= min && value <= max ? set(section, value) : null);

    public KeyFactory<T> Choice<TEnum>(string name, TEnum[] offered, Func<T, TEnum> get, Func<T, TEnum, T> set)
        where TEnum : struct, Enum => Add(
            name,
            "one of " + string.Join(", ", offered.Select(Names.Of)),
            section => Names.Of(get(section)),
            (section, text) => Names.Parse<TEnum>(text) is { } value ? set(section, value) : null);
}

/// <summary>The names of detectors and populations, which appear in subjects, labels and tables.</summary>
internal static partial class Identifiers
{
    public const string Expected = "a letter followed by up to 31 letters, digits or underscores";

    public static bool IsValid(string name) => Pattern().IsMatch(name);

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,31}\z")]
    private static partial Regex Pattern();
}
