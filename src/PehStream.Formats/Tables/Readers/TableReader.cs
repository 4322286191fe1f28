using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads text that is in no format with a layout of its own, so that the caller must say what it looks for.</summary>
internal delegate InputTable PlainReader(string[] lines, string name);

/// <summary>Tells the format of a file of tables by its content, gzipped or not, and hands it to that format's reader.</summary>
internal static partial class TableReader
{
    private const int MaxHeadingChars = 500;
    private const string KnownFormats = "text, JSON, FITS, VOTable, LIGO_LW, HDF5, Parquet or MessagePack, gzipped or not";

    public static PlainReader WithHeader(Func<string[], bool> isHeader) =>
        (lines, name) => VizierColumns.Describe(DelimitedTable.Parse(lines, name, isHeader));

    public static TableFile Read(string path, PlainReader readPlain, int maxMegabytes = TableLimits.MaxMegabytes) =>
        Parse(TextFile.ReadBytes(path, maxMegabytes), TextFile.Describe(path), readPlain);

    public static TableFile Parse(ArraySegment<byte> bytes, string name, PlainReader readPlain)
    {
        if (ParseBinary(bytes, name) is { } binary)
        {
            return binary with { Tables = [.. binary.Tables.Select(AstropyParts.Join).Select(WithShortHeadings)] };
        }

        if (MessagePackRows.Matches(bytes))
        {
            return Parse(MessagePackRows.ToJsonLines(bytes, name), name, readPlain) with { Format = "MessagePack" };
        }

        List<string> notes = [];
        return Parse(TextFile.Decode(bytes, name, notes.Add), name, readPlain) with { Notes = notes };
    }

    public static TableFile Parse(string text, string name, PlainReader readPlain)
    {
        TableFile file = XmlTables.Matches(text)
            ? XmlTables.Parse(text, name)
            : ParseLines(TextLines.Split(text, name), name, readPlain);
        return file with { Tables = [.. file.Tables.Select(WarnIfPartial).Select(WithShortHeadings)] };
    }

    private static TableFile ParseLines(string[] lines, string name, PlainReader readPlain)
    {
        List<MarkText> marks = MarkLines.TakeFrom(lines, name);
        TableFile file = lines switch
        {
            _ when JsonTables.Matches(lines) => new(name, "JSON", JsonTables.Parse(lines, name)),
            _ when EcsvTable.Matches(lines) => new(name, "ECSV", [EcsvTable.Parse(lines, name, readPlain)]),
            _ when MrtTable.Matches(lines) => new(name, "MRT", [MrtTable.Parse(lines, name)]),
            _ when IpacTable.Matches(lines) => new(name, "IPAC", [IpacTable.Parse(lines, name)]),
            _ => new(name, "text", [readPlain(lines, name)]),
        };
        return file with { Marks = marks };
    }

    /// <summary>
    /// A service that sends only part of a table says so: TAP and VizieR with a status, and GWOSC with the next page.
    /// </summary>
    private static InputTable WarnIfPartial(InputTable table)
    {
        string warning = $"{table.Name} says that it is only part of its table. Fetch all the rows.";
        return table.Remarks.Any(PartialAnswer().IsMatch) ? table with { Warnings = [.. table.Warnings, warning] } : table;
    }

    /// <summary>Its first words say what a column is, and to search any length of text for them could take long.</summary>
    private static InputTable WithShortHeadings(InputTable table)
    {
        static string Short(string text) => text[..Math.Min(text.Length, MaxHeadingChars)];
        static InputColumn Shortened(InputColumn column) =>
            column with { Name = Short(column.Name), Unit = Short(column.Unit), Description = Short(column.Description) };

        return table with { Columns = Array.ConvertAll(table.Columns, Shortened) };
    }

    private static TableFile? ParseBinary(ArraySegment<byte> bytes, string name) => bytes switch
    {
        _ when FitsTables.Matches(bytes) => new(name, "FITS", FitsTables.Parse(bytes, name)),
        _ when Hdf5Tables.Matches(bytes) => new(name, "HDF5", Hdf5Tables.Parse(bytes, name)),
        _ when ParquetTable.Matches(bytes) => ParquetTable.Parse(bytes, name),
        _ when OtherFormat(bytes) is { } other => throw new InputException($"{name} is {other}. A table can be {KnownFormats}."),
        _ => null,
    };

    private static string? OtherFormat(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "packed with bzip2",
        [0xFD, (byte)'7', (byte)'z', ..] => "packed with xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with zstd",
        [0x1F, 0x8B, ..] => "gzipped twice",
        [0x80, >= 2 and <= 5, ..] => "a Python pickle",
        _ when bytes.StartsWith("root\0"u8) => "a ROOT file",
        _ when bytes.StartsWith("SQLite format"u8) => "an SQLite database",
        _ when bytes.StartsWith("ARROW1"u8) => "a Feather file",
        _ when bytes.StartsWith("IGWD\0"u8) => "a frame file of strain",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a NumPy array",
        _ => null,
    };

    [GeneratedRegex(@"QUERY_STATUS\W{1,5}OVERFLOW|\A(next|previous) = http")]
    private static partial Regex PartialAnswer();
}
