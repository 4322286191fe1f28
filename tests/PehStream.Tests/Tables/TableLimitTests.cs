using System.Net;
using System.Net.Sockets;
using System.Text;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>A file past a limit is refused before room is made for it, and nothing outside a file is ever opened.</summary>
public sealed class TableLimitTests : IDisposable
{
    private const string Fields = """<FIELD name="gps" datatype="double"/><FIELD name="distance" datatype="double"/>""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "[")]
    [InlineData("", "{\"a\":")]
    [InlineData("<VOTABLE>", "<RESOURCE>")]
    [InlineData("<VOTABLE><DESCRIPTION>", "<b>")]
    [InlineData("<LIGO_LW>", "<LIGO_LW>")]
    [InlineData("# %ECSV 1.0\n# ", "[")]
    [InlineData("# %ECSV 1.0\n# ", "- ")]
    public void Deep_text_is_refused(string start, string level) =>
        AssertRefused("limit of 32 levels", start + Repeated(level, 200_000));

    [Fact]
    public void Deep_MessagePack_is_refused() =>
        AssertRefused("limit of 32 levels", [0x81, 0xA1, (byte)'a', .. Enumerable.Repeat<byte>(0x91, 200_000), 0]);

    [Fact]
    public void A_deep_Parquet_footer_is_refused() => AssertRefused(
        "limit of 32 levels",
        [.. "PAR1"u8, .. Enumerable.Repeat<byte>(0x19, 200_000), .. BitConverter.GetBytes(200_000), .. "PAR1"u8]);

    [Theory]
    [InlineData("<VOTABLE><TABLE>", "<FIELD name=\"a\"/>", "10,000 columns")]
    [InlineData("<VOTABLE>", "<TABLE/>", "1,000 tables")]
    [InlineData("<LIGO_LW><Table>", "<Column Name=\"a\"/>", "10,000 columns")]
    [InlineData("Byte-by-byte Description\n", " 1-2 I2 --- a b\n", "no list of columns")]
    public void Too_many_parts_are_refused(string start, string part, string cause) =>
        AssertRefused(cause, start + Repeated(part, 20_000));

    [Fact]
    public void Json_rows_that_each_have_keys_of_their_own_are_refused() =>
        Expect.Refusal("30,000,000 cells", () => Read(string.Concat(Enumerable.Range(0, 9000).Select(i => $"{{\"k{i}\":1}}\n"))));

    [Fact]
    public void A_FITS_header_that_promises_more_than_the_file_has_is_refused()
    {
        string file = Encoding.Latin1.GetString(File.ReadAllBytes(Fixture("astropy.fits")));
        string longer = file.Replace("NAXIS2  =                    7", "NAXIS2  =           2000000000");

        AssertRefused("cut short", Encoding.Latin1.GetBytes(longer));
    }

    [Theory]
    [InlineData("huge.hdf5", "30,000,000 cells")]
    [InlineData("repeated.parquet", "limit of 256 MB")]
    [InlineData("deep.hdf5", "limit of 32 levels")]
    [InlineData("external-link.hdf5", "never opened")]
    [InlineData("external-data.hdf5", "never opened")]
    [InlineData("virtual.hdf5", "never opened")]
    public void A_binary_file_that_is_too_large_or_points_outside_is_refused(string file, string cause) =>
        AssertRefused(cause, File.ReadAllBytes(Fixture(file)));

    [Fact]
    public void No_entity_is_expanded()
    {
        string secret = new Uri(_folder.Write("secret.txt", "500")).AbsoluteUri;
        string Document(string entity) =>
            $"<!DOCTYPE VOTABLE [<!ENTITY d {entity}>]><VOTABLE><TABLE>{Fields}<DATA><TABLEDATA><TR><TD>1</TD><TD>&d;</TD></TR>"
                + "</TABLEDATA></DATA></TABLE></VOTABLE>";

        AssertRefused("uses an entity", Document("\"500\""));
        AssertRefused("uses an entity", Document($"SYSTEM \"{secret}\""));
    }

    [Fact]
    public void No_address_in_a_file_is_asked_for()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        string url = $"http://{server.LocalEndpoint}/rows";
        string ligoLw = File.ReadAllText(Fixture("ligolw.xml"));
        string withOwnDtd =
            $"<!DOCTYPE LIGO_LW SYSTEM \"{url}\">{ligoLw[ligoLw.IndexOf("<LIGO_LW>", StringComparison.Ordinal)..]}";

        AssertTimes(Read(withOwnDtd, Options with { AmplitudeColumn = "snr" }));
        AssertRefused("never opened", withOwnDtd.Replace("Local", "Remote"));
        AssertRefused(
            "never opened", $"<VOTABLE><TABLE>{Fields}<DATA><BINARY><STREAM href=\"{url}\"/></BINARY></DATA></TABLE></VOTABLE>");
        Assert.False(server.Pending());
    }

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static void AssertRefused(string cause, string text) => AssertRefused(cause, Encoding.UTF8.GetBytes(text));

    private static void AssertRefused(string cause, byte[] bytes)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Expect.Refusal(cause, () => Read(bytes));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64_000_000);
    }
}
