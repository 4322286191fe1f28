using PehStream.Core.Configuration;
using PehStream.Formats.Strain;
using PureHDF;

using static PehStream.Tests.Frames.Stretches;

namespace PehStream.Tests.Frames;

/// <summary>Each case is put to a GWF file and to an HDF5 file with the same channels.</summary>
public sealed class ChannelAndMaskTests : IDisposable
{
    private const string Network = "H1:A_STRAIN H1:A_STRAIN_CLEAN H1:AUX L1:A_STRAIN V1:AUX V1:h_16384Hz";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Network, "", "H1:A_STRAIN L1:A_STRAIN V1:h_16384Hz")]
    [InlineData(Network, "V1", "V1:h_16384Hz")]
    [InlineData(Network, "H1:AUX", "H1:AUX")]
    [InlineData(Network, "A_STRAIN", "H1:A_STRAIN L1:A_STRAIN")]
    [InlineData(Network, "K1, L1,A_STRAIN_CLEAN", "H1:A_STRAIN_CLEAN L1:A_STRAIN")]
    [InlineData("H1:X H1:GDS-CALIB_STATE_VECTOR L1:Y", "", "H1:X L1:Y")]
    [InlineData("H1:AUX H1:DCS-CALIB_STRAIN_C01 L1:X L1:Y WIND", "", "H1:DCS-CALIB_STRAIN_C01")]
    public void Each_detectors_strain_is_chosen(string names, string channel, string expected) =>
        Assert.All(Files(names), path =>
        {
            List<StrainStretch> stretches = StrainStretch.AllIn(path, channel);
            Assert.Equal(expected.Split(' '), stretches.Select(each => each.Series));
            Assert.All(stretches, each => Assert.Equal(each.Series[..2], each.Header.Ifo));
        });

    [Fact]
    public void A_detectors_flag_does_not_go_before_numbers_that_name_no_detector() =>
        Assert.All(
            Files(new TestChannel("data", Ramp(64)), new TestChannel("H1:flag", new[] { 1 }, RateHz: 16)),
            path => Assert.Equal("data", Only(path).Series));

    [Theory]
    [InlineData("H1:A_STRAIN H1:B_STRAIN L1:A_STRAIN", "", "several channels: 'H1:A_STRAIN', 'H1:B_STRAIN'. Pick one")]
    [InlineData("H1:X H1:Y", "H1", "several channels: 'H1:X', 'H1:Y'")]
    [InlineData("H1:X H1:Y", "X,Y", "several channels")]
    [InlineData("H1:X H1:Y", "K1", "no channel 'K1'. It holds 'H1:X', 'H1:Y'")]
    [InlineData("H1:LOSC-DQMASK", "", "It holds 'H1:LOSC-DQMASK'")]
    [InlineData("H1:X H1:\u001b[2J", "", "'H1: [2J'")]
    public void A_choice_that_is_not_plain_lists_the_channels(string names, string channel, string message) =>
        Assert.All(Files(names), path => Expect.Refusal(message, () => StrainStretch.AllIn(path, channel)));

    [Theory]
    [InlineData("H1:GDS-CALIB_STATE_VECTOR", "+---++", 0x1E3, 0x1E1, 0x1E2, 0x1A3, 3, 0x7FFF_FFFF)]
    [InlineData("H1:DCS-CALIB_STATE_VECTOR_C01", "----++", 0x1C3, 0x163, 0x0E3, double.NaN, 0x1E3, -1)]
    [InlineData("H1:GDS-CALIB_STATE_VECTOR_AR", "+-+---", 3, 1, 3)]
    [InlineData("H1:DQ_ANALYSIS_STATE_VECTOR", "+-+---", 3, double.PositiveInfinity, 3)]
    [InlineData("H1:GWOSC-4KHZ_R1_DQMASK", "++---+", 127, 7, 126, 125, 123, 15)]
    [InlineData("H1:LOSC-INJMASK", "++----", 31, 23, 30, 29, 27, 15)]
    [InlineData("L1:LOSC-DQMASK", "++++++", 0, 0, 0, 0, 0, 0)]
    public void Strain_is_a_gap_unless_its_detectors_mask_vouches_for_it(string name, string verdicts, params object[] values)
    {
        double[] bits = Array.ConvertAll(values, Convert.ToDouble);
        double[] expected = [.. Ramp(6 * 64).Select(i => verdicts[(int)i / 64] == '+' ? i : double.NaN)];

        Assert.All(Files(new TestChannel("H1:STRAIN", Ramp(6 * 64)), new TestChannel(name, bits, RateHz: 16)), path =>
            Assert.Equal(expected, Only(path).ReadAll()));
    }

    [Theory]
    [InlineData(MaskUse.All, "+----")]
    [InlineData(MaskUse.Quality, "+--++")]
    [InlineData(MaskUse.Dqmask, "+-+++")]
    [InlineData(MaskUse.None, "+++++")]
    public void The_user_picks_the_flags_that_count(MaskUse use, string verdicts)
    {
        string[] files = Files(
            new TestChannel("H1:STRAIN", Ramp(5 * 64)),
            new TestChannel("H1:LOSC-DQMASK", new[] { 7, 0, 7, 7, 7 }, RateHz: 16),
            new TestChannel("H1:GDS-CALIB_STATE_VECTOR", new[] { 0x1E3, 0x1E3, 0x1E1, 0x1A3, 0x1E3 }, RateHz: 16),
            new TestChannel("H1:LOSC-INJMASK", new[] { 31, 31, 31, 31, 30 }, RateHz: 16));

        Assert.All(files, path => Assert.Equal(
            verdicts.Select(verdict => verdict == '+' ? 64 : 0),
            StrainStretch.AllIn(path, "", use)[0].ReadAll().Chunk(64).Select(part => part.Count(double.IsFinite))));
    }

    [Fact]
    public void A_frame_that_is_not_valid_or_lacks_its_state_is_a_gap()
    {
        var strain = new TestChannel("H1:STRAIN", Ramp(1024)) { Kind = "FrAdcData" };
        var state = new TestChannel("H1:GDS-CALIB_STATE_VECTOR", new[] { 3 }, RateHz: 1) { Kind = "FrAdcData" };
        GwfBuilder builder = new GwfBuilder()
            .Frame(0, strain)
            .Frame(1, strain, state)
            .Frame(2, strain with { DataValid = 1 }, state)
            .Frame(3, strain, state with { DataValid = 1 })
            .Frame(4, strain)
            .Frame(5, strain, state);

        double[] read = Only(_folder.Write("a.gwf", builder.Build())).ReadAll();

        Assert.Equal([0, 1024, 0, 0, 0, 1024], read.Chunk(1024).Select(second => second.Count(double.IsFinite)));
    }

    [Fact]
    public void A_PyCBC_file_gives_every_segment_of_every_detector()
    {
        static H5Dataset Segment(int gps) =>
            new(Ramp(8, gps)) { Attributes = new() { ["start_time"] = gps, ["delta_t"] = 1.0 / 1024 } };
        H5Group Segments() => new() { ["100"] = Segment(100), ["200"] = Segment(200) };
        new H5File { ["H1"] = Segments(), ["L1"] = Segments() }.Write(_folder["a.hdf"]);
        IEnumerable<string> Chosen(string channel) =>
            StrainStretch.AllIn(_folder["a.hdf"], channel).Select(each => $"{each.Header.Ifo} {each.ReadAll()[0]}");

        Assert.Equal(["H1 100", "H1 200", "L1 100", "L1 200"], Chosen(""));
        Assert.Equal(["L1 100", "L1 200"], Chosen("L1"));
        Assert.Equal(["L1 200"], Chosen("/L1/200"));
    }

    private string[] Files(string names) => Files([.. names.Split(' ').Select(name => new TestChannel(name, Ramp(64)))]);

    private string[] Files(params TestChannel[] channels)
    {
        var hdf5 = new H5File();
        foreach (TestChannel channel in channels)
        {
            hdf5[channel.Name] = new H5Dataset(channel.Values)
            {
                Attributes = new() { ["x0"] = GwfBuilder.StartGps, ["dx"] = 1 / channel.RateHz },
            };
        }

        hdf5.Write(_folder["a.hdf5"]);
        return [_folder.Write("a.gwf", new GwfBuilder().Frame(0, channels).Build()), _folder["a.hdf5"]];
    }
}
