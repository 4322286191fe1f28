using System.Text.RegularExpressions;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Tells the marks of an export from its rows, and from a user's rows that have a "type" of their own.</summary>
internal static partial class MarkLines
{
    private const string Opening = "{\"type\":\"";

    /// <summary>
    /// Blanks the marks, which can be longer than any row may be. Only those that are still as they were exported are given back.
    /// </summary>
    public static List<MarkText> TakeFrom(string[] lines, string name)
    {
        List<MarkText> marks = [];
        bool isExport = Array.Exists(lines, line => TypeOf(line) == "run" && IsMark(line, isExport: false));
        for (int i = 0; i < lines.Length; i++)
        {
            if (!IsMark(lines[i], isExport))
            {
                continue;
            }

            string json = lines[i].TrimStart('#', ' ');
            bool isAsExported = json.StartsWith(Opening, StringComparison.Ordinal);
            if (isExport && isAsExported)
            {
                marks.Add(new MarkText(json, $"{name}, line {i + 1}"));
            }

            // An event that was written anew is still a row of its table.
            lines[i] = isAsExported || TypeOf(json) != "event" ? "" : lines[i];
        }

        return marks;
    }

    /// <summary>Outside an export, a mark is known by the keys that only a mark has.</summary>
    private static bool IsMark(string line, bool isExport)
    {
        bool Has(string key) => line.Contains($"\"{key}\"", StringComparison.Ordinal);
        return TypeOf(line) switch
        {
            "run" => Has("wire_version") || (Has("format_version") && Has("configuration")),
            "live" => isExport || (Has("live_seconds") && Has("segments")),
            "end" => isExport || (Has("complete") && line.AsSpan().Count(':') == 2),
            "background" => isExport || Has("slides"),
            "event" => isExport,
            _ => false,
        };
    }

    private static string? TypeOf(string line) =>
        line.AsSpan().TrimStart("# ").StartsWith('{') && Type().Match(line) is { Success: true } match
            ? match.Groups["type"].Value
            : null;

    [GeneratedRegex("\"type\" ?: ?\"(?<type>[a-z]+)\"")]
    private static partial Regex Type();
}
