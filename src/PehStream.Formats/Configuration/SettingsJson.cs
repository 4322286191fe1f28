using System.Text.Json.Nodes;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Configuration;

/// <summary>The resolved settings as JSON, with the same keys and sections as the TOML.</summary>
internal static class SettingsJson
{
    public static JsonObject Write(Settings settings)
    {
        var root = new JsonObject();
        foreach (SettingKey<Settings> key in SettingKeys.InUse(settings))
        {
            string[] path = key.Name.Split('.');
            JsonNode section = root;
            foreach (string name in path[..^1])
            {
                section[name] ??= new JsonObject();
                section = section[name]!;
            }

            section[path[^1]] = key.Get(settings);
        }

        return root;
    }

    public static Settings Read(JsonObject json, string origin, Action<string>? onUnknownKey = null) =>
        SettingsResolver.Assign(new Settings(), Flatten(json, "", origin), onUnknownKey);

    /// <summary>
    /// The assignments that give these settings again. Pulses need only the ASD, so their noise curve need not still exist.
    /// </summary>
    public static List<Assignment> AssignmentsOf(Settings settings, string origin)
    {
        DetectorSettings WithoutCurve(DetectorSettings detector) =>
            settings.EmulatesStrain ? detector : detector with { NoiseCurve = "" };

        DetectorSettings[] network = [.. settings.Network.Select(WithoutCurve)];
        return Flatten(Write(settings with { Detector = WithoutCurve(settings.Detector), Network = network }), "", origin);
    }

    /// <summary>Each value as the text that would set it, by its dotted key.</summary>
    public static Dictionary<string, string> Texts(Settings settings) =>
        SettingKeys.For(settings).ToDictionary(key => key.Name, key => TextOf(key.Get(settings)));

    /// <summary>The keys whose values differ, with both values. A key that one side lacks is "unset" there.</summary>
    public static IEnumerable<(string Key, string First, string Second)> Differences(Settings first, Settings second)
    {
        Dictionary<string, string> firstValues = Texts(first);
        Dictionary<string, string> secondValues = Texts(second);
        List<(string Key, string First, string Second)> differences = [];
        foreach (string key in firstValues.Keys.Union(secondValues.Keys))
        {
            string firstValue = firstValues.GetValueOrDefault(key, "unset");
            string secondValue = secondValues.GetValueOrDefault(key, "unset");
            if (firstValue != secondValue)
            {
                differences.Add((key, firstValue, secondValue));
            }
        }

        return differences;
    }

    /// <summary>A field that must be there.</summary>
    public static JsonNode Field(this JsonNode json, string name) =>
        json[name] ?? throw new FormatException($"'{name}' is missing.");

    private static string TextOf(JsonNode? value) => value is JsonArray list ? string.Join(',', list) : value?.ToString() ?? "";

    private static List<Assignment> Flatten(JsonObject json, string prefix, string origin)
    {
        List<Assignment> assignments = [];
        foreach ((string key, JsonNode? value) in json)
        {
            if (value is JsonObject section)
            {
                assignments.AddRange(Flatten(section, $"{prefix}{key}.", origin));
            }
            else
            {
                assignments.Add(new Assignment(prefix + key, TextOf(value), origin));
            }
        }

        return assignments;
    }
}
