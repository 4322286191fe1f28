using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>The resolved settings as JSON, with the same keys and sections as the TOML.</summary>
internal static class SettingsJson
{
    public static JsonObject Write(Settings settings)
    {
        var root = new JsonObject();
        foreach (SettingKey<Settings> key in SettingKeys.For(settings))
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
    /// The assignments that give these settings again. The ASD is kept, so its noise curve need not still exist.
    /// </summary>
    public static List<Assignment> AssignmentsOf(Settings settings, string origin)
    {
        static DetectorSettings WithoutCurve(DetectorSettings detector) => detector with { NoiseCurve = "" };

        DetectorSettings[] network = [.. settings.Network.Select(WithoutCurve)];
        return Flatten(Write(settings with { Detector = WithoutCurve(settings.Detector), Network = network }), "", origin);
    }

    public static JsonObject Write(InputSettings input)
    {
        var json = new JsonObject
        {
            ["kind"] = Names.Of(input.Kind),
            ["files"] = Json.List(input.Files),
            ["channel"] = input.Channel,
            ["template"] = input.Template,
            ["masses"] = new JsonArray(input.Mass1Solar, input.Mass2Solar),
        };
        if (input.FileDigests.Count > 0)
        {
            json["file_digests"] = Json.List(input.FileDigests);
            json["template_digest"] = input.TemplateDigest;
        }

        return json;
    }

    public static JsonObject WriteWithoutFiles(InputSettings input)
    {
        JsonObject json = Write(input with { Files = [], FileDigests = [] });
        json["files_omitted"] = input.Files.Count;
        return json;
    }

    public static InputSettings ReadInput(JsonNode json) =>
        new()
        {
            Kind = Names.Parse<InputKind>(json.Field("kind").GetValue<string>())
                ?? throw new FormatException("The kind of input is unknown."),
            Files = [.. json.Field("files").AsArray().GetValues<string>()],
            FileDigests = [.. json["file_digests"]?.AsArray().GetValues<string>() ?? []],
            Channel = json.Field("channel").GetValue<string>(),
            Template = json.Field("template").GetValue<string>(),
            TemplateDigest = json["template_digest"]?.GetValue<string>() ?? "",
            Mass1Solar = json.Field("masses").AsArray().GetValues<double>().First(),
            Mass2Solar = json.Field("masses").AsArray().GetValues<double>().Last(),
        };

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
