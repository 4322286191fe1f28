using System.IO.Compression;
using PehStream.Core.Records;

namespace PehStream.Tests.Formats;

public sealed class RealStrainTests : IDisposable
{
    private const string Text = "H-H1_GWOSC_4KHZ_R1-1126259447-32.txt";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TheoryNeeding(Need.PublicData)]
    [InlineData("H-H1_LOSC_4_V2-1126259446-32.hdf5", "GW150914", 1126259462.440, 18.6)]
    [InlineData("H-H1_LOSC_16_V1-1126259446-32.hdf5", "GW150914", 1126259462.440, 18.6)]
    [InlineData("L-L1_LOSC_4_V2-1126259446-32.hdf5", "GW150914", 1126259462.433, 13.1)]
    [InlineData("H-H1_LOSC_4_V2-1135136334-32.hdf5", "GW151226", 1135136350.648, 9.5)]
    [InlineData("L-L1_LOSC_4_V2-1135136334-32.hdf5", "GW151226", 1135136350.647, 7.0)]
    [InlineData(Text, "GW150914", 1126259462.440, 19.0)]
    public async Task The_event_is_the_only_trigger(string file, string name, double timeGps, double snr)
    {
        Trigger found = Assert.Single(await SearchAsync(Data(file), "--template", Data($"{name}_4_template.hdf5")));

        Assert.Equal(file[2..4], found.Ifo);
        Assert.Equal(timeGps, found.TimeGps, 0.005);
        Expect.Relative(snr, found.Snr, 0.08);
    }

    [TheoryNeeding(Need.PublicData)]
    [InlineData("H-H1_LOSC_4_V2-1126259446-32.hdf5", 18.4)]
    [InlineData("L-L1_LOSC_4_V2-1126259446-32.hdf5", 13.2)]
    public async Task A_template_from_two_masses_finds_GW150914(string file, double snr) =>
        Expect.Relative(snr, Assert.Single(await SearchAsync(Data(file), "--masses", "39,32")).Snr, 0.08);

    [FactNeeding(Need.PublicData)]
    public async Task Gzipped_text_gives_the_same_triggers()
    {
        using (var zipped = new GZipStream(File.Create(_folder["strain.txt.gz"]), CompressionLevel.Fastest))
        {
            zipped.Write(File.ReadAllBytes(Data(Text)));
        }

        Assert.Equal(
            Assert.Single(await SearchAsync(Data(Text), "--masses", "39,32")),
            Assert.Single(await SearchAsync(_folder["strain.txt.gz"], "--masses", "39,32")));
    }

    [FactNeeding(Need.PublicData)]
    public async Task Real_noise_in_the_PyCBC_layout_holds_one_transient() =>
        Assert.InRange(
            Assert.Single(await SearchAsync(Data("mlgwsc1_real_noise.hdf"), "--template", Data("GW150914_4_template.hdf5"))).Snr,
            18,
            22);

    [TheoryNeeding(Need.PublicData)]
    [InlineData("too short to filter", "--channel", "L1:LDAS-STRAIN", "--masses", "39,32")]
    [InlineData("has no channel 'K1'", "--channel", "K1")]
    public async Task The_GWpy_layout_is_read_by_channel(string cause, params string[] arguments) =>
        Expect.Failure(
            2,
            cause,
            await Tool.RunAsync(Tool.Quiet(_folder.Path, ["--input", Data("HLV-HW100916-968654552-1.hdf"), .. arguments])));

    private static string Data(string file) => Repository.DataFile($"strain/{file}");

    private async Task<List<Trigger>> SearchAsync(string file, params string[] arguments)
    {
        string run = _folder[$"{Guid.NewGuid()}"];
        await Tool.OutputAsync(["run", "--out", run, "--listen", "off", "--input", file, .. arguments]);
        return Runs.Triggers(run);
    }
}
