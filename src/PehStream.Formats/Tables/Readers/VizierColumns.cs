namespace PehStream.Formats.Tables.Readers;

/// <summary>What the CDS's formats say of a column in their own way.</summary>
internal static class VizierColumns
{
    /// <summary>The CDS puts the unit of a logarithm in square brackets, and has dashes for none.</summary>
    public static string UnitOf(string unit) => unit switch
    {
        ['[', .. var inner, ']'] => $"log({inner})",
        _ => unit.Trim('-').Length == 0 ? "" : unit,
    };

    /// <summary>Takes in the lines such as "#Column, name, format, description" above one of VizieR's text tables.</summary>
    public static InputTable Describe(InputTable table)
    {
        static bool IsColumnLine(string remark) => remark.StartsWith("#Column\t", StringComparison.OrdinalIgnoreCase);
        ILookup<string, string> descriptions = table.Remarks.Where(IsColumnLine)
            .Select(remark => remark.Split('\t', StringSplitOptions.TrimEntries))
            .ToLookup(cells => cells[1], cells => string.Join(' ', cells.Skip(3)));
        InputColumn Described(InputColumn column) =>
            column with { Unit = UnitOf(column.Unit), Description = descriptions[column.Name].FirstOrDefault() ?? "" };

        string[] otherRemarks = [.. table.Remarks.Where(remark => !IsColumnLine(remark))];
        return descriptions.Count == 0
            ? table
            : table with { Columns = Array.ConvertAll(table.Columns, Described), Remarks = otherRemarks };
    }
}
