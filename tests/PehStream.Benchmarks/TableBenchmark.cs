using System.Buffers.Binary;
using System.Text;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;

namespace PehStream.Benchmarks;

/// <summary>The whole of <c>fit</c> on a catalog in each format, and on one with ten times the rows.</summary>
internal static class TableBenchmark
{
    private const int Rows = 200_000;
    private const string VoStart =
        """<VOTABLE><TABLE><FIELD name="gps" datatype="double"/><FIELD name="distance" datatype="double"/>""";

    private static readonly ColumnHeading[] Columns = [new("gps", typeof(double)), new("distance", typeof(double))];

    private static readonly Dictionary<string, Func<Row[], byte[]>> Formats = new()
    {
        ["CSV"] = rows => Text("gps,distance\n", rows, row => $"{row.Gps:F3},{row.Mpc:F1}\n"),
        ["aligned text"] = rows => Text("gps distance\n", rows, Aligned),
        ["IPAC"] = rows => Text("|           gps|distance|\n", rows, Aligned),
        ["MRT"] = rows => Text(
            $"Byte-by-byte Description\n 2-15 F14.3 s gps\n17-24 F8.1 Mpc distance\n{new string('-', 80)}\n", rows, Aligned),
        ["JSON Lines"] =
            rows => Written(rows, output => new MapTableWriter(output, TableFormat.Jsonl, ["gps", "distance"], null)),
        ["JSON"] = rows => Text("[", rows, row => $$"""{"gps":{{row.Gps:F3}},"distance":{{row.Mpc:F1}}},""", "{}]"),
        ["VOTable"] = rows => Text(
            $"{VoStart}<TABLEDATA>",
            rows,
            row => $"<TR><TD>{row.Gps:F3}</TD><TD>{row.Mpc:F1}</TD></TR>\n",
            "</TABLEDATA></TABLE></VOTABLE>"),
        ["binary VOTable"] = rows => Encoding.UTF8.GetBytes(
            $"{VoStart}<BINARY><STREAM>{Convert.ToBase64String(BigEndian(rows))}</STREAM></BINARY></TABLE></VOTABLE>"),
        ["LIGO_LW"] = rows => Text(
            """<LIGO_LW><Table><Column Name="gps"/><Column Name="distance"/><Stream>""",
            rows,
            row => $"{row.Gps:F3},{row.Mpc:F1},\n",
            "</Stream></Table></LIGO_LW>"),
        ["FITS"] = Fits,
        ["HDF5"] = rows => Written(rows, output => new Hdf5TableWriter(output, "events", Columns, startsAfterId: false)),
        ["Parquet"] =
            rows => Written(rows, output => new ParquetTableWriter(output, Columns, startsAfterId: false, keepsMarks: false)),
        ["MessagePack"] =
            rows => Written(rows, output => new MapTableWriter(output, TableFormat.Msgpack, ["gps", "distance"], null)),
    };

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        static Task<double> FitAsync(string path) =>
            SideBySide.SecondsAsync(() => Tool.OutputAsync("fit", path, "--max-distance", "900"));

        foreach ((string format, Func<Row[], byte[]> write) in Formats)
        {
            string small = folder.Write("small", write(Drawn(Rows)));
            string large = folder.Write("large", write(Drawn(10 * Rows)));
            SideBySide sizes = await new SideBySide("s")
                .Add($"{format}, {Rows:N0} rows", () => FitAsync(small))
                .Add("ten times the rows", () => FitAsync(large))
                .RunAsync(rounds: 3);
            sizes.Ratio("ten times the rows", $"{format}, {Rows:N0} rows");
        }
    }

    private static Row[] Drawn(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(
            _ => new Row(1e9 + (3e8 * random.NextDouble()), 1000 * Math.Cbrt(random.NextDouble())))];
    }

    private static string Aligned(Row row) => $" {row.Gps:F3} {row.Mpc,8:F1}\n";

    private static byte[] Text(string start, Row[] rows, Func<Row, string> write, string end = "") =>
        Encoding.UTF8.GetBytes(start + string.Concat(rows.Select(write)) + end);

    private static byte[] Written(Row[] rows, Func<Stream, ITableWriter> open)
    {
        using var output = new MemoryStream();
        using ITableWriter writer = open(output);
        Array.ForEach(rows, row => writer.Write([row.Gps, row.Mpc]));
        writer.Complete();
        return output.ToArray();
    }

    private static byte[] BigEndian(Row[] rows)
    {
        byte[] bytes = new byte[2 * sizeof(double) * rows.Length];
        foreach ((int i, double value) in rows.SelectMany(row => new[] { row.Gps, row.Mpc }).Index())
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(i * sizeof(double)), value);
        }

        return bytes;
    }

    private static byte[] Fits(Row[] rows)
    {
        static byte[] Header(string cards) =>
            Encoding.ASCII.GetBytes(string.Concat(cards.Split(';').Select(card => card.PadRight(80))).PadRight(2880));

        return
        [
            .. Header("SIMPLE  = T;BITPIX  = 8;NAXIS   = 0;END"),
            .. Header($"XTENSION= 'BINTABLE';BITPIX  = 8;NAXIS   = 2;NAXIS1  = 16;NAXIS2  = {rows.Length};TFIELDS = 2;"
                + "TTYPE1  = 'gps';TFORM1  = 'D';TTYPE2  = 'distance';TFORM2  = 'D';END"),
            .. BigEndian(rows),
        ];
    }

    private readonly record struct Row(double Gps, double Mpc);
}
