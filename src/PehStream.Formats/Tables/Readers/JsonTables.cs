using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads JSON: an object for each row, one after another, or one value with tables somewhere in it.</summary>
internal static partial class JsonTables
{
    /// <summary>A text table may start with a bracket too, as in a title or a unit.</summary>
    public static bool Matches(string[] lines)
    {
        const int LettersToTell = 3;
        IEnumerable<char> letters = lines.SelectMany(line => line).Where(letter => !char.IsWhiteSpace(letter));
        return letters.Take(LettersToTell).ToArray() is ['{', ..] or ['[', '{' or '[' or ']', ..];
    }

    public static List<InputTable> Parse(string[] lines, string name)
    {
        byte[] json = Encoding.UTF8.GetBytes(WithoutNaN(string.Join('\n', lines)));
        try
        {
            return ReadValues(json, name);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string where = error is JsonException { LineNumber: { } line } ? $"{name}, line {line + 1}" : name;
            throw new InputException(
                $"{where} is not sound JSON, is cut short, or is nested deeper than the limit of "
                    + $"{TableLimits.MaxDepth} levels.",
                error);
        }
    }

    /// <summary>Python writes NaN and Infinity as bare words, which JSON does not have.</summary>
    private static string WithoutNaN(string text) =>
        text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal)
            ? TextOrNaN().Replace(text, match => match.ValueSpan[0] == '"' ? match.Value : $"\"{match.Value}\"")
            : text;

    private static List<InputTable> ReadValues(byte[] json, string name)
    {
        var options =
            new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true, MaxDepth = TableLimits.MaxDepth };
        var reader = new Utf8JsonReader(json, options);
        var rows = new JsonRows(name);
        List<int> lines = [];
        List<InputTable> tables = [];
        int countedBytes = 0;
        while (reader.Read())
        {
            int start = (int)reader.TokenStartIndex;
            int line = lines.LastOrDefault(1) + json.AsSpan(countedBytes..start).Count((byte)'\n');
            countedBytes = start;

            using var value = JsonDocument.ParseValue(ref reader);
            bool isWholeFile = lines.Count == 0 && !json.AsSpan((int)reader.BytesConsumed).ContainsAnyExcept(" \t\n"u8);
            tables = isWholeFile ? JsonShapes.TablesIn(value.RootElement, name) : [];
            if (isWholeFile
                && (value.RootElement.ValueKind == JsonValueKind.Array || tables.Exists(each => each.Columns.Length > 1)))
            {
                return tables;
            }

            rows.Set(lines.Count, value.RootElement);
            lines.Add(line);
        }

        return [.. tables, rows.ToTable(title: "") with { Lines = lines }];
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity")]
    private static partial Regex TextOrNaN();
}
