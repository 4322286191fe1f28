using System.Text.Json.Nodes;
using PehStream.Formats.Strain;
using PehStream.Reports.Text;

namespace PehStream.Tests.Frames;

public sealed class InspectTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_tool_lists_each_stretch_with_its_finite_range_as_valid_JSON()
    {
        var wild = new TestChannel("B", new[] { double.NaN, -2, double.PositiveInfinity, 5 }, RateHz: 4);
        var empty = new TestChannel("A", new[] { float.NaN }, RateHz: 1);
        GwfBuilder builder = new GwfBuilder().Frame(0, wild, empty).Frame(1, wild).Frame(7, wild);

        JsonNode json = await Tool.JsonAsync("inspect", _folder.Write("a.gwf", builder.Build()));

        Assert.Equal(
            [
                """{"name":"A","start":1200000000,"rate_hz":1,"samples":1,"min":null,"max":null,"not_finite":1}""",
                """{"name":"B","start":1200000000,"rate_hz":4,"samples":8,"min":-2,"max":5,"not_finite":4}""",
                """{"name":"B","start":1200000007,"rate_hz":4,"samples":4,"min":-2,"max":5,"not_finite":2}""",
            ],
            json["channels"]!.AsArray().Select(channel => channel!.ToJsonString()));
    }

    [Fact]
    public void Masks_and_rates_that_a_search_refuses_are_listed_and_no_mask_is_applied()
    {
        string hdf5 = StrainFiles.Write(_folder["a.hdf5"], Stretches.Ramp(8192), quality: [0, 127]);
        string text = _folder.Write("a.txt", "# 3 samples per second\n# starting GPS 5 duration 1\n1\n-4\n2\n");

        Assert.Equal(
            ["quality/simple/DQmask 1 0 127", "strain/Strain 4096 0 8191", "strain 3 -4 2"],
            new[] { hdf5, text }.SelectMany(ChannelSummary.AllIn)
                .Select(each => $"{each.Series.Name} {each.Series.RateHz} {each.Min} {each.Max}"));
    }

    [Fact]
    public void A_name_cannot_drive_the_terminal()
    {
        byte[] file = new GwfBuilder().Frame(0, new TestChannel("a\u001b[2J\u009bb", new[] { 1 })).Build();

        Assert.Contains("a [2J b", ChannelTables.ToText(ChannelSummary.AllIn(_folder.Write("a.gwf", file))));
    }

    [Fact]
    public async Task A_frame_on_a_pipe_is_refused()
    {
        _folder.Write("a.gwf", new GwfBuilder().Frame(0, new TestChannel("H1:X", Stretches.Ramp(1024))).Build());

        Outcome outcome = await Tool.ShellAsync("cat a.gwf | pehstream run --input - --out run --listen off", _folder.Path);

        Expect.Failure(2, "Strain must be given as a file", outcome);
    }
}
