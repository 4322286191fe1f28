using System.Text.Json;
using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Finds the tables in one JSON value: each of pandas' orientations, GWOSC's events and timelines, and DQSegDB's flags. Whatever
/// stands beside them becomes their remarks.
/// </summary>
internal sealed class JsonShapes(string name)
{
    private const int MaxPathChars = 200;

    private readonly List<InputTable> _tables = [];
    private readonly List<string> _remarks = [];

    public static List<InputTable> TablesIn(JsonElement root, string name)
    {
        var shapes = new JsonShapes(name);
        shapes.Visit(root, path: "");
        return shapes._tables.ConvertAll(table => table with { Remarks = shapes._remarks });
    }

    private static bool IsListOfScalars(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(JsonRows.IsScalar);

    private static bool AreNumbered(JsonElement value) =>
        value.EnumerateObject().All(member => member.Name.All(char.IsAsciiDigit));

    /// <summary>Whether every member is an object with values of its own, under keys much like the first one's.</summary>
    private static bool IsGrid(JsonElement value)
    {
        static IEnumerable<string> KeysOf(JsonProperty member) => member.Value.ValueKind == JsonValueKind.Object
            ? member.Value.EnumerateObject().Where(inner => JsonRows.IsScalar(inner.Value)).Select(inner => inner.Name)
            : [];

        HashSet<string> firstKeys = [.. value.EnumerateObject().Take(1).SelectMany(KeysOf)];
        return firstKeys.Count > 0 && value.EnumerateObject().All(member => KeysOf(member).Any(firstKeys.Contains));
    }

    private void Visit(JsonElement value, string path)
    {
        if (JsonRows.IsScalar(value) || (IsListOfScalars(value) && value.GetArrayLength() > 0))
        {
            AddRemark(path, JsonRows.TextOf(value));
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            Add(RowsOf(value, headings: null).ToTable(path));
        }
        else if (IsGrid(value) && value.GetPropertyCount() > 1)
        {
            AddGrid(value, path);
        }
        else
        {
            VisitMembers(value, path);
        }
    }

    private void VisitMembers(JsonElement value, string path)
    {
        bool hasHeader = AddDataWithHeader(value, path);
        bool hasLists = !hasHeader && AddLists(value, path);
        if (IsGrid(value))
        {
            AddKeyedRows(value, path);
        }

        foreach (JsonProperty member in value.EnumerateObject())
        {
            bool isTaken = member.Value.ValueKind == JsonValueKind.Array
                && (hasHeader || (hasLists && IsListOfScalars(member.Value)))
                && !member.Name.StartsWith("unit", StringComparison.OrdinalIgnoreCase);
            string inner = path.Length is 0 or > MaxPathChars ? member.Name : $"{path}/{member.Name}";
            if (!isTaken && !(hasHeader && member.NameEquals("schema")))
            {
                Visit(member.Value, inner);
            }
        }
    }

    private void AddRemark(string path, string text)
    {
        if (_remarks.Count < TableLimits.MaxRemarks)
        {
            _remarks.Add($"{path} = {text}");
        }
    }

    private void Add(InputTable table)
    {
        TableLimits.CheckNext(_tables, table.RowCount, table.Columns.Length, name);
        _tables.Add(table);
    }

    /// <summary>Rows as objects, or as lists under these headings or else under their numbers.</summary>
    private JsonRows RowsOf(JsonElement list, string[]? headings)
    {
        var rows = new JsonRows(name);
        foreach ((int row, JsonElement item) in list.EnumerateArray().Index())
        {
            if (item.ValueKind != JsonValueKind.Array)
            {
                rows.Set(row, item);
                continue;
            }

            TableLimits.CheckSize(row, item.GetArrayLength(), name);
            headings ??= [.. Enumerable.Range(1, item.GetArrayLength()).Select(number => $"{number}")];
            if (item.GetArrayLength() != headings.Length)
            {
                throw new InputException($"{name}, row {row + 1} has {item.GetArrayLength()} values, not {headings.Length}.");
            }

            foreach ((string heading, JsonElement cell) in headings.Zip(item.EnumerateArray()))
            {
                rows.Set(row, heading, JsonRows.TextOf(cell));
            }
        }

        return rows;
    }

    /// <summary>As in pandas' "split" and "table", and from TAP services: the data, and a list of its columns.</summary>
    private bool AddDataWithHeader(JsonElement value, string path)
    {
        JsonElement data = JsonRows.Member(value, "data");
        JsonElement[] places =
        [
            JsonRows.Member(value, "columns"),
            JsonRows.Member(JsonRows.Member(value, "schema"), "fields"),
            JsonRows.Member(value, "metadata"),
        ];
        JsonElement header = Array.Find(places, place => place.ValueKind == JsonValueKind.Array);
        if (data.ValueKind != JsonValueKind.Array || header.ValueKind != JsonValueKind.Array)
        {
            return false;
        }

        static string NameOf(JsonElement field) =>
            JsonRows.TextOf(JsonRows.IsScalar(field) ? field : JsonRows.Member(field, "name"));
        ILookup<string, JsonElement> fields = header.EnumerateArray().ToLookup(NameOf);
        string Said(InputColumn column, string key) =>
            JsonRows.TextOf(JsonRows.Member(fields[column.Name].FirstOrDefault(), key));
        InputColumn Described(InputColumn column) =>
            column with { Unit = Said(column, "unit"), Description = Said(column, "description") };

        JsonRows rows = RowsOf(data, [.. header.EnumerateArray().Select(NameOf)]);
        JsonElement index = JsonRows.Member(value, "index");
        if (IsListOfScalars(index) && index.GetArrayLength() == data.GetArrayLength())
        {
            foreach ((int row, JsonElement key) in index.EnumerateArray().Index())
            {
                SetKey(rows, row, JsonRows.TextOf(key), fields["key"].FirstOrDefault());
            }
        }

        InputTable table = rows.ToTable(path);
        Add(table with { Columns = Array.ConvertAll(table.Columns, Described) });
        return true;
    }

    /// <summary>A list for each column. Lists of another length than the longest are something else.</summary>
    private bool AddLists(JsonElement value, string path)
    {
        JsonProperty[] lists = [.. value.EnumerateObject().Where(member => IsListOfScalars(member.Value))];
        int length = lists.Select(list => list.Value.GetArrayLength()).DefaultIfEmpty().Max();
        lists = Array.FindAll(lists, list => list.Value.GetArrayLength() == length);
        if (lists.Length < 2 || length == 0)
        {
            return false;
        }

        var rows = new JsonRows(name);
        foreach (JsonProperty list in lists)
        {
            string column = list.Name;
            foreach ((int row, JsonElement cell) in list.Value.EnumerateArray().Index())
            {
                rows.Set(row, column, JsonRows.TextOf(cell));
            }
        }

        Add(rows.ToTable(path));
        return true;
    }

    /// <summary>Objects in an object are rows or columns. Unless numbers show which, both tables are offered.</summary>
    private void AddGrid(JsonElement grid, string path)
    {
        JsonElement first = grid.EnumerateObject().First().Value;
        bool couldBeRows = !AreNumbered(first) && first.GetPropertyCount() <= TableLimits.MaxColumns;
        if (couldBeRows)
        {
            AddKeyedRows(grid, path);
        }

        bool isFlat =
            grid.EnumerateObject().All(member => member.Value.EnumerateObject().All(cell => JsonRows.IsScalar(cell.Value)));
        if (!couldBeRows || (isFlat && !AreNumbered(grid) && grid.GetPropertyCount() <= TableLimits.MaxColumns))
        {
            AddKeyedColumns(grid, path);
        }
    }

    private void AddKeyedRows(JsonElement grid, string path)
    {
        var rows = new JsonRows(name);
        foreach ((int row, JsonProperty member) in grid.EnumerateObject().Index())
        {
            rows.Set(row, member.Value);
            SetKey(rows, row, member.Name, JsonRows.Member(member.Value, "key"));
        }

        Add(rows.ToTable(path));
    }

    private void AddKeyedColumns(JsonElement grid, string path)
    {
        var rows = new JsonRows(name);
        Dictionary<string, int> rowOfKey = [];
        JsonElement ownKeys = JsonRows.Member(grid, "key");
        foreach (JsonProperty member in grid.EnumerateObject())
        {
            string column = member.Name;
            foreach (JsonProperty cell in member.Value.EnumerateObject())
            {
                if (rowOfKey.TryAdd(cell.Name, rowOfKey.Count))
                {
                    SetKey(rows, rowOfKey[cell.Name], cell.Name, ownKeys);
                }

                rows.Set(rowOfKey[cell.Name], column, JsonRows.TextOf(cell.Value));
            }
        }

        Add(rows.ToTable(path));
    }

    /// <summary>A row's key names its event, unless it only counts. A long number is a time, from an index of dates.</summary>
    private static void SetKey(JsonRows rows, int row, string key, JsonElement ownKey)
    {
        const int MaxCountDigits = 8;
        if (ownKey.ValueKind == JsonValueKind.Undefined && (key.Length > MaxCountDigits || !key.All(char.IsAsciiDigit)))
        {
            rows.Set(row, "key", key);
        }
    }
}
