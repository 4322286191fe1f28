using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Pipeline;

namespace PehStream.Tests.Frames;

/// <summary>What a run makes of the files that it is given.</summary>
public sealed class RecordedInputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_hardware_injection_is_searched_only_on_request_or_by_a_run_that_began_so()
    {
        uint[] flags = [.. Enumerable.Range(0, 64).Select(second => second is 0 or 50 ? 30u : 31u)];
        string strain = StrainFiles.Write(_folder["H1.hdf5"], StrainFiles.Noise(64, burstSeconds: 50), injections: flags);
        RunOptions Search(string name) =>
            new() { Folder = _folder[name], InputFiles = [strain], MassesSolar = (35, 35), Resume = true };

        await Runs.RunAsync(Search("default"));
        await Runs.RunAsync(Search("quality") with { Masks = MaskUse.Quality });
        await Runs.RunAsync(Search("old") with { Masks = MaskUse.Dqmask, Overrides = ["duration=20s"] });
        JsonNode stored = JsonNode.Parse(await File.ReadAllTextAsync(_folder["old/run.json"]))!;
        await Runs.RunAsync(Search("old") with { Overrides = ["duration=64s"] });

        Assert.Null(stored["input"]!["masks"]);
        Assert.Empty(Runs.Triggers(_folder["default"]));
        Assert.Equal(StrainFiles.StartGps + 50, Assert.Single(Runs.Triggers(_folder["quality"])).TimeGps, tolerance: 0.1);
        Assert.Equal(Runs.Triggers(_folder["quality"]), Runs.Triggers(_folder["old"]));
        await Expect.RefusalAsync("`Masks`", () => Runs.RunAsync(Search("default") with { Masks = MaskUse.None }));
    }

    [Theory]
    [InlineData("bad.gwf", 1, "bad.gwf is damaged at byte 0")]
    [InlineData("bad.GWF", 64, "bad.GWF is damaged at byte 0")]
    [InlineData("bad.hdf5", 64, "bad.hdf5 is damaged at byte 0")]
    public void A_frame_with_a_damaged_start_is_not_taken_for_raw_samples(string name, int zeroedBytes, string cause)
    {
        byte[] bytes = File.ReadAllBytes(Frame("good.gwf", 0, "H1:STRAIN"));
        bytes.AsSpan(0, zeroedBytes).Clear();

        Expect.Refusal(cause, () => Plan([_folder.Write(name, bytes)]));
    }

    [Fact]
    public void The_odd_file_among_frames_is_named()
    {
        string good = Frame("good.gwf", 0, "H1:STRAIN");

        Expect.Refusal("empty.gwf is empty", () => Plan([good, _folder.Write("empty.gwf", "")]));
        Expect.Refusal("raw.f32", () => Plan([good, _folder.Write("raw.f32", new byte[64])]));
    }

    [Fact]
    public void A_channel_that_is_only_guessed_is_announced_and_never_joined_to_another()
    {
        string strain = Frame("a.gwf", 0, "H1:GDS-CALIB_STRAIN");
        string other = Frame("b.gwf", 16, "H1:LSC-DARM_ERR");

        Assert.Contains("'H1:LSC-DARM_ERR' is taken as the strain", Assert.Single(Plan([other])));
        Expect.Refusal("'H1:LSC-DARM_ERR', but", () => Plan([strain, other]));
        Assert.Empty(Plan([strain, other], channel: "GDS-CALIB_STRAIN,LSC-DARM_ERR"));
        Assert.Empty(Plan([strain, Frame("c.gwf", 16, "H1:DCS-CALIB_STRAIN_C01")]));
    }

    [Fact]
    public void A_channel_that_no_file_has_or_that_leaves_out_a_file_is_refused_with_the_remedy()
    {
        string both = Frame("both.gwf", 0, "H1:A_STRAIN", "L1:A_STRAIN");
        string[] each = [Frame("h.gwf", 0, "H1:A_STRAIN"), Frame("l.gwf", 0, "L1:A_STRAIN")];

        Expect.Refusal("No input file has the channel 'L1:A_STRAN'", () => Plan([both], channel: "H1:A_STRAIN,L1:A_STRAN"));
        Expect.Refusal("network.detectors", () => Plan(each, channel: "H1"));
        Expect.Refusal("without its detector", () => Plan(each, channel: "H1:A_STRAIN"));
        Assert.Empty(Plan(each, channel: "H1:A_STRAIN,L1"));
    }

    [Fact]
    public async Task A_resume_warns_of_a_file_that_fills_a_hole_which_the_run_has_passed()
    {
        Directory.CreateDirectory(_folder["frames"]);
        void Add(int second) => StrainFiles.Write(_folder[$"frames/H1-{second}.hdf5"], StrainFiles.Noise(20), second);
        List<string> notices = [];
        var options =
            new RunOptions { Folder = _folder["run"], InputFiles = [_folder["frames"]], MassesSolar = (35, 35), Resume = true };
        Add(0);
        Add(40);
        await Runs.RunAsync(options);

        Add(20);
        Add(60);
        await Runs.RunAsync(options with { OnNotice = notices.Add });

        Assert.Matches(@"^Warning: .*H1-20\.hdf5.* not searched", Assert.Single(notices));
    }

    private string Frame(string name, int second, params string[] channels) => _folder.Write(
        name,
        new GwfBuilder().Frame(second, [.. channels.Select(each => new TestChannel(each, Stretches.Ramp(16 * 1024)))]).Build());

    /// <summary>The notices of a run that is made ready.</summary>
    private List<string> Plan(string[] files, string? channel = null)
    {
        List<string> notices = [];
        using var run = new DetectorRun(
            new()
            {
                Folder =
                _folder["run"],
                InputFiles = files,
                MassesSolar = (35, 35),
                Channel = channel,
                OnNotice = notices.Add
            });
        return notices;
    }
}
