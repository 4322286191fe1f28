using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using PehStream.Core;
using PehStream.Formats.Export;
using PehStream.Formats.Tables.Units;
using PehStream.Formats.Text;
using Encoding = System.Text.Encoding;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads Parquet from pandas, Astropy or an export. Lists and nested records are left out.</summary>
internal static class ParquetTable
{
    private const int MaxUnitChars = 30;
    private const string AstropyKey = "table_meta_yaml";
    private const string ArrowKey = "ARROW:schema";

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PAR1"u8) && bytes.Contains((byte)0);

    public static TableFile Parse(ArraySegment<byte> bytes, string name)
    {
        try
        {
            ParquetFooter.Check(bytes, name);

            // The bytes are in memory, so nothing is ever waited for.
            return ReadAsync(new GuardedBytes(bytes), name).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"{name} cannot be read as Parquet: {Spelling.Quote(error.Message)}. "
                    + "If it is damaged or cut short, fetch it again. If it has a column of float16, save it without that.",
                error);
        }
    }

    private static async Task<TableFile> ReadAsync(Stream stream, string name)
    {
        await using ParquetReader reader =
            await ParquetReader.CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true });
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        int rows = CheckedRows(reader.Metadata!, fields, name);

        ParquetRowGroupReader[] groups = [.. Enumerable.Range(0, reader.RowGroupCount).Select(reader.OpenRowGroupReader)];
        var decoder = new ParquetColumns(groups, rows, name);
        List<InputColumn?> columns = [];
        foreach (DataField field in fields)
        {
            columns.Add(await decoder.ReadAsync(field));
        }

        Dictionary<string, string> metadata = reader.CustomMetadata;
        var table =
            new InputTable(name, [.. columns.OfType<InputColumn>()], rows) { Remarks = [.. metadata.SelectMany(RemarksOf)] };
        table = metadata.TryGetValue(AstropyKey, out string? yaml) ? AstropyHeader.Apply(table, yaml) : table;
        string[] marks = metadata.GetValueOrDefault(ParquetTableWriter.MarksKey, "").Split('\n');
        return new TableFile(name, "Parquet", [table]) { Marks = MarkLines.TakeFrom(marks, $"The marks of {name}") };
    }

    private static int CheckedRows(FileMetaData file, DataField[] fields, string name)
    {
        TableLimits.CheckSize(file.NumRows, fields.Length, name);
        ColumnChunk[] chunks = [.. file.RowGroups.SelectMany(group => group.Columns)];
        if (Array.Exists(chunks, chunk => !string.IsNullOrEmpty(chunk.FilePath)))
        {
            throw new InputException($"{name} keeps its rows in other files, which are never opened. Save them in one.");
        }

        if (chunks.Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0)) > TableLimits.MaxBytes)
        {
            throw TableLimits.TooLargeUnpacked(name);
        }

        bool IsWhole(RowGroup group) =>
            group.NumRows >= 0 && group.Columns.TrueForAll(chunk => chunk.MetaData?.NumValues >= group.NumRows);
        return file.RowGroups.TrueForAll(IsWhole) && file.RowGroups.Sum(group => group.NumRows) == file.NumRows
            ? (int)file.NumRows
            : throw new InvalidDataException("Its counts of rows disagree.");
    }

    private static IEnumerable<string> RemarksOf(KeyValuePair<string, string> entry) => entry.Key switch
    {
        AstropyKey or ParquetTableWriter.MarksKey or "pandas" => [],
        ArrowKey => UnitsIn(entry.Value).Select(unit => $"a field of {ArrowKey} has {unit}"),
        _ => [$"{entry.Key} = {entry.Value}"],
    };

    /// <summary>Arrow keeps a field's unit in a format of its own. To see that there is one is enough to raise a doubt.</summary>
    private static IEnumerable<string> UnitsIn(string base64) =>
        Encoding.Latin1.GetString(Convert.FromBase64String(base64))
            .Split('\0')
            .Where(text => text.Length < MaxUnitChars && LengthUnit.MentionedIn(text).Any(each => each.Text == text))
            .Distinct();
}
