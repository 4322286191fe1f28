namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Takes in the YAML that Astropy stores with a table in ECSV, HDF5 and Parquet: units, masks, times and metadata.
/// </summary>
internal static class AstropyHeader
{
    private const string ClassesKey = "__serialized_columns__";
    private const int MaxKeyChars = 100;

    public static InputTable Apply(InputTable table, string yaml)
    {
        List<YamlLeaf> leaves = YamlLeaves.Of(yaml, table.Name);
        ILookup<string, YamlLeaf> declared = Declarations(leaves);
        ILookup<string, YamlLeaf> classes = leaves
            .Where(leaf => leaf.Path is [.., ClassesKey, _, _])
            .ToLookup(leaf => leaf.Path[^2], StringComparer.OrdinalIgnoreCase);

        InputColumn Described(InputColumn column)
        {
            string? OfClass(string key) => ValueOf(classes[column.Name], key);
            IEnumerable<YamlLeaf> ownMeta = declared[column.Name].Where(leaf => leaf.Path.Contains("meta"));
            IEnumerable<string?> description =
            [
                column.Description is "" ? OfClass("format") : column.Description,
                OfClass("scale"),
                ValueOf(declared[column.Name], "description"),
                .. ownMeta.Select(leaf => $"{leaf.Path[^1]}: {leaf.Value}"),
            ];
            return column with
            {
                Unit = ValueOf(declared[column.Name], "unit") ?? column.Unit,
                Description = string.Join(", ", description.OfType<string>()),
            };
        }

        IEnumerable<YamlLeaf> meta = leaves.Where(leaf => leaf.Path is ["meta", _, ..] && !leaf.Path.Contains(ClassesKey));
        return table with
        {
            Columns = [.. AstropyParts.Join(table).Columns.Select(Described)],
            Remarks = [.. table.Remarks, .. meta.Select(RemarkOf)],
        };
    }

    private static string? ValueOf(IEnumerable<YamlLeaf> leaves, string key) =>
        leaves.FirstOrDefault(leaf => leaf.Path[^1] == key)?.Value;

    /// <summary>The values of each item in the list of columns, by that column's name.</summary>
    private static ILookup<string, YamlLeaf> Declarations(List<YamlLeaf> leaves)
    {
        static string? ItemOf(YamlLeaf leaf) => leaf.Path switch
        {
            ["datatype", var item, _, ..] => item,
            [var item, _] when item.All(char.IsAsciiDigit) => item,
            _ => null,
        };

        return leaves.Where(leaf => ItemOf(leaf) is not null)
            .GroupBy(ItemOf)
            .Select(item => (Name: ValueOf(item, "name") ?? "", Leaves: item))
            .SelectMany(item => item.Leaves.Select(leaf => (item.Name, Leaf: leaf)))
            .ToLookup(each => each.Name, each => each.Leaf, StringComparer.OrdinalIgnoreCase);
    }

    private static string RemarkOf(YamlLeaf leaf)
    {
        IEnumerable<string> keys = leaf.Path.Skip(1).Where(key => key.Length <= MaxKeyChars && !key.All(char.IsAsciiDigit));
        return $"{string.Join('.', keys)} = {leaf.Value}";
    }
}
