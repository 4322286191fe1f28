using System.Text.Json;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Gathers JSON values into a table, with a column for each key that any row has.</summary>
internal sealed class JsonRows(string name)
{
    /// <summary>A list or an object in a cell is kept only to be shown in a message.</summary>
    private const int MaxNestedChars = 100;

    private readonly OrderedDictionary<string, List<string?>> _columns = [];
    private int _rows;

    public static bool IsScalar(JsonElement value) => value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    public static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!.Trim(),
        JsonValueKind.Null or JsonValueKind.Undefined => "",
        _ => value.GetRawText() is var text && !IsScalar(value) && text.Length > MaxNestedChars ? text[..MaxNestedChars] : text,
    };

    /// <summary>An object's member, whatever the case of its key. It is undefined if there is none.</summary>
    public static JsonElement Member(JsonElement value, string key) => value.ValueKind == JsonValueKind.Object
        ? value.EnumerateObject().FirstOrDefault(each => each.Name.Equals(key, StringComparison.OrdinalIgnoreCase)).Value
        : default;

    public void Set(int row, string column, string text)
    {
        _rows = Math.Max(_rows, row + 1);
        if (!_columns.TryGetValue(column, out List<string?>? cells))
        {
            _columns[column] = cells = [];
        }

        TableLimits.CheckSize(_rows, _columns.Count, name);
        while (cells.Count <= row)
        {
            cells.Add(null);
        }

        cells[row] = cells[row] is null
            ? text
            : throw new InputException($"{name}, row {row + 1} has the key {Spelling.Quote(column)} twice. Keep one.");
    }

    /// <summary>Sets a row from an object. The values of an object within it get keys such as distance.unit.</summary>
    public void Set(int row, JsonElement record)
    {
        if (record.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{name}, row {row + 1} is not a JSON object, as the other rows are.");
        }

        _rows = Math.Max(_rows, row + 1);
        foreach (JsonProperty field in record.EnumerateObject())
        {
            if (field.Value.ValueKind == JsonValueKind.Object)
            {
                SetInner(row, field.Name, field.Value);
            }
            else if (IsParameterList(field.Value))
            {
                SetParameters(row, field.Value);
            }
            else
            {
                Set(row, field.Name, TextOf(field.Value));
            }
        }
    }

    public InputTable ToTable(string title)
    {
        InputColumn ColumnOf(KeyValuePair<string, List<string?>> column) => new InputColumn.OfTexts(
            column.Key, [.. Enumerable.Range(0, _rows).Select(row => column.Value.ElementAtOrDefault(row) ?? "")]);
        return new InputTable(name, [.. _columns.Select(ColumnOf)], _rows) { Title = title };
    }

    /// <summary>Version 2 of GWOSC's API lists an event's parameters, each with its name, best value and unit.</summary>
    private static bool IsParameterList(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.GetArrayLength() > 0
        && Member(value[0], "name").ValueKind == JsonValueKind.String
        && Member(value[0], "best").ValueKind != JsonValueKind.Undefined;

    private void SetParameters(int row, JsonElement list)
    {
        foreach (JsonElement parameter in list.EnumerateArray())
        {
            string column = TextOf(Member(parameter, "name"));
            Set(row, column, TextOf(Member(parameter, "best")));
            Set(row, $"{column}_unit", TextOf(Member(parameter, "unit")));
        }
    }

    /// <summary>GWOSC's parameters are under keys of each event's own, which would give every row new columns.</summary>
    private void SetInner(int row, string path, JsonElement inner)
    {
        if (path.Length > MaxNestedChars)
        {
            return;
        }

        foreach (JsonProperty field in inner.EnumerateObject())
        {
            if (IsScalar(field.Value))
            {
                Set(row, $"{path}.{field.Name}", TextOf(field.Value));
            }
            else if (field.Value.ValueKind == JsonValueKind.Object
                && !path.Equals("parameters", StringComparison.OrdinalIgnoreCase))
            {
                SetInner(row, $"{path}.{field.Name}", field.Value);
            }
        }
    }
}
