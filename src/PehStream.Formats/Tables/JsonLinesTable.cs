using System.Text.Json;
using System.Text.Json.Nodes;
using PehStream.Core;

namespace PehStream.Formats.Tables;

/// <summary>Reads JSON Lines as a table, with a row for each object and a column for each key that any of them has.</summary>
internal static class JsonLinesTable
{
    public static bool Matches(string[] lines)
    {
        string? first = Array.Find(lines, line => !string.IsNullOrWhiteSpace(line));
        return first is not null && first.TrimStart().StartsWith('{');
    }

    public static TextTable Parse(string[] lines, string name)
    {
        List<(int Line, Dictionary<string, string> Fields)> objects = [];
        for (int i = 0; i < lines.Length; i++)
        {
            if (string.IsNullOrWhiteSpace(lines[i]))
            {
                continue;
            }

            Dictionary<string, string> fields = ParseFields(lines[i], name, i + 1);
            bool isMark = fields.GetValueOrDefault("type") is "run" or "live" or "end";
            if (!isMark)
            {
                objects.Add((i + 1, fields));
            }
        }

        string[] columns = [.. objects.SelectMany(each => each.Fields.Keys).Distinct()];
        TextLines.CheckCellCount((long)objects.Count * columns.Length, name);
        List<TextRow> rows = objects.ConvertAll(each => new TextRow(each.Line, CellsOf(each.Fields, columns)));
        return new TextTable(name, columns, rows, Separator: ',', CommentedOut: 0);
    }

    private static Dictionary<string, string> ParseFields(string json, string name, int line)
    {
        try
        {
            JsonNode node = JsonNode.Parse(json) ?? new JsonObject();
            return node.AsObject().ToDictionary(field => field.Key, field => $"{field.Value}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                $"{name}, line {line} is not one JSON object. JSON must be JSON Lines, with a row on each line.", error);
        }
    }

    private static string[] CellsOf(Dictionary<string, string> fields, string[] columns) =>
        Array.ConvertAll(columns, column => fields.GetValueOrDefault(column, ""));
}
