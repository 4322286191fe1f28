using System.Text.Json.Nodes;
using PehStream.Formats.Strain;

using static PehStream.Tests.Frames.Stretches;

namespace PehStream.Tests.Frames;

public sealed class RealFrameTests
{
    [TheoryNeeding(Need.PublicData)]
    [InlineData("H-H1_LOSC_4_V2-1126259446-32", "hdf5", "H1")]
    [InlineData("L-L1_LOSC_4_V2-1126259446-32", "hdf5", "L1")]
    [InlineData("HLV-HW100916-968654552-1", "hdf", "H1 L1 V1")]
    public void A_frame_file_equals_its_HDF5_copy(string name, string extension, string ifos)
    {
        List<StrainStretch> frames = StrainStretch.AllIn(Frames($"{name}.gwf"), "");
        List<StrainStretch> copies = StrainStretch.AllIn(Repository.DataFile($"strain/{name}.{extension}"), "");

        Assert.Equal(ifos.Split(' '), frames.Select(each => each.Header.Ifo));
        Assert.Equal(copies.Select(each => each.Header), frames.Select(each => each.Header));
        Assert.All(frames.Zip(copies), pair => Assert.True(pair.First.ReadAll().AsSpan().SequenceEqual(pair.Second.ReadAll())));
        Assert.DoesNotContain(double.NaN, frames[0].ReadAll());
    }

    [FactNeeding(Need.PublicData)]
    public void The_big_endian_file_of_version_6_counts_up() =>
        Assert.True(Only(Frames("F-TEST-600000000-60.gwf")).ReadAll().AsSpan().SequenceEqual(Ramp(983040)));

    [FactNeeding(Need.PublicData)]
    public void Low_latency_frames_with_a_bad_state_or_without_strain_give_none()
    {
        Assert.Equal(65536, Only(Frames("H-H1_llhoft-1214714160-4.gwf")).ReadAll().Count(double.IsNaN));
        Expect.Refusal("'H1:DMT-DQ_VECTOR'", () => Only(Frames("H-H1_O2_llhoft-1216577976-4.gwf")));
    }

    [FactNeeding(Need.PublicData, Need.Reference, Need.Python)]
    public async Task Every_channel_of_every_file_is_as_the_reference_reader_has_it()
    {
        const string Script = """
            import json, sys, numpy
            sys.path.insert(0, sys.argv[1])
            import gwf
            def row(name, start, rate, data):
                finite = data[numpy.isfinite(data)]
                return [name, start, rate, len(data), float(finite.min()), float(finite.max())]
            print(json.dumps([row(name, *channel) for path in sys.argv[2:] for name, channel in gwf.read(path).items()]))
            """;
        string[] files = [.. Directory.GetFiles(Frames("")).Where(file => !file.Contains("F-TEST", StringComparison.Ordinal))];

        string output = await Python.RunAsync(["-c", Script, Path.GetDirectoryName(Repository.ReferenceChain)!, .. files]);

        Assert.Equal(
            JsonNode.Parse(output)!.AsArray().Select(row =>
                ((string)row![0]!, (double)row[1]!, (double)row[2]!, (long)row[3]!, (double?)row[4], (double?)row[5])),
            files.SelectMany(ChannelSummary.AllIn).Select(each =>
                (each.Series.Name, each.Series.StartGps, each.Series.RateHz, each.Series.Samples, each.Min, each.Max)));
    }

    private static string Frames(string name) => Repository.DataFile($"frames/{name}");
}
