using System.Buffers.Binary;
using System.Text;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;

namespace PehStream.Tests.Tables;

/// <summary>Writes any events in each format, for the tests and the benchmarks.</summary>
internal static class MadeTables
{
    private const string VoStart =
        """<VOTABLE><TABLE><FIELD name="gps" datatype="double"/><FIELD name="distance" datatype="double"/>""";

    private static readonly ColumnHeading[] Columns = [new("gps", typeof(double)), new("distance", typeof(double))];

    public static Dictionary<string, Func<Row[], byte[]>> Formats { get; } = new()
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

    internal readonly record struct Row(double Gps, double Mpc)
    {
        /// <summary>Steps that every format holds exactly.</summary>
        public static Row FromSteps(int timeSteps, int distanceSteps) => new(1e9 + (timeSteps * 0.625), distanceSteps / 2.0);
    }
}
