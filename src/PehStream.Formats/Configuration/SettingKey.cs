using System.Text.Json.Nodes;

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
        where TOuter : class
    {
        TOuter? SetInOuter(TOuter outer, string text)
        {
            T? changed = Set(get(outer), text);
            return changed is null ? null : set(outer, changed);
        }

        return new SettingKey<TOuter>($"{section}.{Name}", Expected, outer => Get(get(outer)), SetInOuter);
    }
}
