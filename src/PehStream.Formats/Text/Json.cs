using System.Text.Json.Nodes;

namespace PehStream.Formats.Text;

/// <summary>Shorthand for building JSON.</summary>
internal static class Json
{
    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> toJson) => [.. items.Select(toJson)];

    public static JsonArray List(IEnumerable<string> texts) => List(texts, text => text);
}
