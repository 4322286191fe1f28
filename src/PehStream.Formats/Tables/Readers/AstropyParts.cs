namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Joins the columns that Astropy stores in parts: a time as the two halves of a Julian date, and a mask beside its values.
/// </summary>
internal static class AstropyParts
{
    public static InputTable Join(InputTable table)
    {
        ILookup<string, InputColumn> byName = table.Columns.ToLookup(column => column.Name);
        InputColumn Joined(InputColumn column) => WithFraction(WithMask(column, byName), byName);

        bool IsSecondPart(string name) =>
            (name.EndsWith(".mask", StringComparison.Ordinal) && byName.Contains(StemOf(name)))
            || (name.EndsWith(".jd2", StringComparison.Ordinal) && byName.Contains($"{StemOf(name)}.jd1"));

        return table with { Columns = [.. table.Columns.Where(column => !IsSecondPart(column.Name)).Select(Joined)] };
    }

    private static string StemOf(string name) => name[..Math.Max(0, name.LastIndexOf('.'))];

    private static InputColumn WithFraction(InputColumn column, ILookup<string, InputColumn> byName)
    {
        string stem = StemOf(column.Name);
        if (column.Name != $"{stem}.jd1"
            || column is not InputColumn.OfNumbers days
            || byName[$"{stem}.jd2"].FirstOrDefault() is not InputColumn.OfNumbers fractions)
        {
            return column;
        }

        return new InputColumn.OfNumbers(stem, [.. days.Values.Zip(fractions.Values, (a, b) => a + b)]) { Description = "jd" };
    }

    private static InputColumn WithMask(InputColumn column, ILookup<string, InputColumn> byName)
    {
        if (byName[$"{column.Name}.mask"].FirstOrDefault() is not { } mask)
        {
            return column;
        }

        T[] Masked<T>(T[] cells, T blank) =>
            [.. cells.Select((cell, row) => mask.TextAt(row).ToLowerInvariant() is "1" or "true" ? blank : cell)];

        return column switch
        {
            InputColumn.OfNumbers numbers => numbers with { Values = Masked(numbers.Values, double.NaN) },
            InputColumn.OfTexts texts => texts with { Cells = Masked(texts.Cells, "") },
            _ => column,
        };
    }
}
