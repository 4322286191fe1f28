using PehStream.Core;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads the binary and ASCII tables of a FITS file, and steps over its images.</summary>
internal static class FitsTables
{
    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SIMPLE  ="u8);

    public static List<InputTable> Parse(ArraySegment<byte> bytes, string name)
    {
        List<InputTable> tables = [];
        List<string>? primaryRemarks = null;

        // Some writers leave zeros after the last block.
        while (bytes.AsSpan().ContainsAnyExcept((byte)0))
        {
            var header = new FitsHeader(bytes, name);
            if (header.Bytes + header.DataBytes > bytes.Count)
            {
                throw header.Damaged("it is cut short");
            }

            ArraySegment<byte> data = bytes.Slice(header.Bytes, (int)header.DataBytes);
            primaryRemarks ??= header.Remarks;
            if (header.Text("XTENSION") is "BINTABLE" or "TABLE")
            {
                TableLimits.CheckNext(tables, header.Count("NAXIS2"), header.Count("TFIELDS"), name);
                string title = header.Text("EXTNAME") is { Length: > 0 } given ? given : $"{tables.Count + 1}";
                tables.Add(TableOf(header, data, name) with { Title = title, Remarks = [.. header.Remarks, .. primaryRemarks] });
            }

            bytes = bytes[(int)Math.Min(bytes.Count, header.Bytes + FitsHeader.WholeBlocks(data.Count))..];
        }

        return tables;
    }

    private static InputTable TableOf(FitsHeader header, ArraySegment<byte> data, string name)
    {
        if (header.Text("ZTABLE") == "T")
        {
            throw new InputException($"{name} has a table that was packed with fpack. Unpack it with funpack.");
        }

        return new InputTable(name, [.. new FitsColumns(header, data).Read()], header.Count("NAXIS2"));
    }
}
