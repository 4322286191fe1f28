using PehStream.Core.Records;
using PehStream.Formats.Export;
using PehStream.Formats.Text;
using PehStream.Pipeline;
using PureHDF;

namespace PehStream.Tests.Formats;

public sealed class StrainTests : IDisposable
{
    private const int RateHz = StrainFiles.RateHz;

    private static readonly double[] Strain = StrainFiles.Noise(seconds: 200, 30, 100, 170);

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1e21)]
    [InlineData(1e-60)]
    public async Task A_scale_factor_changes_nothing(double scale)
    {
        List<Trigger> plain = await SearchAsync("plain", Write("a", Strain));
        List<Trigger> scaled = await SearchAsync("scaled", Write("b", Array.ConvertAll(Strain, value => scale * value)));

        AssertBursts([30, 100, 170], plain);
        Assert.Equal(plain.Select(each => each.TimeGps), scaled.Select(each => each.TimeGps));
        Assert.All(plain.Zip(scaled), pair => Assert.Equal(pair.First.Snr, pair.Second.Snr, 1e-4));
    }

    [Fact]
    public async Task Consecutive_files_join_without_a_seam_in_any_order_and_on_a_resume()
    {
        string first = Write("a", Strain[..(100 * RateHz)]), second = Write("b", Strain[(100 * RateHz)..], firstSecond: 100);
        await SearchAsync("whole", Write("c", Strain));
        await SearchAsync("parts", second, first);
        await SearchAsync("later", first);

        Assert.Equal(await Runs.TablesAsync(_folder["whole"]), await Runs.TablesAsync(_folder["parts"]));
        AssertBursts([30, 100, 170], await SearchAsync("later", first, second));
        Assert.Equal(
            await Runs.ExportAsync(_folder["whole"], TableKind.Segments),
            await Runs.ExportAsync(_folder["later"], TableKind.Segments));
        Assert.Empty(_notices);
    }

    [Theory]
    [InlineData("nan")]
    [InlineData("zeros")]
    [InlineData("constant")]
    [InlineData("flagged")]
    [InlineData("hole")]
    public async Task A_gap_is_reported_and_left_out_and_triggers_resume(string kind)
    {
        double[] Filled(double value) => [.. Strain.Select((sample, i) => i / RateHz is >= 90 and < 120 ? value : sample)];
        string[] files = kind switch
        {
            "hole" => [Write("a", Strain[..(90 * RateHz)]), Write("b", Strain[(120 * RateHz)..], firstSecond: 120)],
            "flagged" =>
            [
                StrainFiles.Write(
                    _folder["H1"], Strain, 0, [.. Enumerable.Range(0, 200).Select(s => s is >= 90 and < 120 ? 1u : 127)]),
            ],
            _ => [Write("a", Filled(kind == "nan" ? double.NaN : kind == "zeros" ? 0 : 3e-19))],
        };

        AssertBursts([30, 170], await SearchAsync("run", files));
        Assert.Equal(kind == "flagged" ? 1 : 0, _notices.RemoveAll(each => each.Contains("flagged for bad data quality")));
        Assert.StartsWith("A gap from GPS 1200000090.00 to 1200000123.00", Assert.Single(_notices));

        // Each of the two stretches loses the 3 s in which the filter settles, and the stream its last second.
        Assert.Equal(163, Runs.Findings(_folder["run"])[^1].Checkpoint.LiveSeconds, 0.1);
    }

    [Fact]
    public async Task All_of_a_detectors_segments_in_a_PyCBC_file_are_searched_and_their_export_fits_like_the_run()
    {
        var segments = new H5Group();
        foreach (int first in new[] { 0, 120 })
        {
            segments[$"{StrainFiles.StartGps + first}"] = new H5Dataset(Strain[(first * RateHz)..((first + 80) * RateHz)])
            {
                Attributes = new() { ["start_time"] = StrainFiles.StartGps + first, ["delta_t"] = 1.0 / RateHz },
            };
        }

        new H5File { ["L1"] = segments }.Write(_folder["segments.hdf"]);

        AssertBursts([30, 170], await SearchAsync("run", _folder["segments.hdf"]));
        Outcome fit = await Tool.ShellAsync(
            "pehstream export run | pehstream fit - --duration 150s --config run/run.json --json", _folder.Path);
        Assert.Equal($"{(await Tool.JsonAsync("fit", _folder["run"]))["records"]}", $"{fit.Json["records"]}");
        Assert.Equal("snr", (string)fit.Json["unit"]!);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 5)]
    [InlineData(2, 27)]
    public async Task Workers_and_batches_change_no_result_and_the_filter_is_a_metered_stage(int threads, int batchSlices)
    {
        string[] files = [Write("a", Strain[..(60 * RateHz)]), Write("b", Strain[(90 * RateHz)..], firstSecond: 500)];
        var options = new RunOptions
        {
            Folder = _folder["plain"],
            Threads = 1,
            InputFiles = files,
            MassesSolar = (35, 35),
            Overrides = ["search.threshold=3.5"],
            OnNotice = _notices.Add,
        };
        await Runs.RunAsync(options);

        using var run = new DetectorRun(options with { Folder = _folder["cut"], Threads = threads, BatchSlices = batchSlices });
        RunSummary summary = await run.RunAsync();

        Assert.InRange(summary.Triggers, 30, 170);
        Assert.Equal(await Runs.TablesAsync(_folder["plain"]), await Runs.TablesAsync(_folder["cut"]));
        Assert.Equal([_notices[0], _notices[0]], _notices);
        Assert.Equal("source inject match slice gate filter track log".Split(' '), run.State.Stages.Select(stage => stage.Name));
        Assert.All(run.State.Stages.Where(stage => stage.Name != "inject"), stage => Assert.True(stage.BusySeconds > 0));
    }

    [Fact]
    public async Task A_file_that_breaks_off_is_searched_up_to_the_chunks_that_need_the_rest()
    {
        string header = $"# 4096 samples per second\n# starting GPS {StrainFiles.StartGps} duration 400\n";
        double[] written = StrainFiles.Noise(seconds: 330, 30, 100, 300);
        string cut = _folder.Write("cut.txt", header + string.Join('\n', written.Select(Numbers.Exact)));

        await Expect.RefusalAsync("ends after 1351680", () => SearchAsync("run", cut));

        // Chunks are 256 s long, and need the 65 s after them.
        AssertBursts([30, 100], Runs.Triggers(_folder["run"]));
        Assert.Equal(256 * 1024, Runs.Findings(_folder["run"])[^1].Checkpoint.Total.Sample);
    }

    [Fact]
    public async Task A_huge_glitch_does_not_deafen_the_search_around_it()
    {
        double[] glitched = [.. Strain];
        glitched[(85 * RateHz) + 7] += 1e-17;

        double clean = (await SearchAsync("clean", Write("a", Strain)))[1].Snr;
        List<Trigger> triggers = await SearchAsync("glitched", Write("b", glitched));

        Expect.Relative(clean, triggers.Single(each => Math.Abs(each.TimeGps - StrainFiles.StartGps - 100) < 1).Snr, 0.02);
    }

    [Fact]
    public async Task Files_that_cannot_be_searched_are_refused_with_the_remedy()
    {
        string good = Write("good", Strain[..(40 * RateHz)]);
        const string Header =
            "# H1 strain, Réunion\n# This file has 4096 samples per second\n# starting GPS 1126259447 duration 32\n";

        await Expect.RefusalAsync("cut short at byte 17", () => SearchAsync("a", _folder.Write("a.gwf", "IGWD\0 and a frame")));
        await Expect.RefusalAsync("cannot be read as HDF5", () =>
            SearchAsync("b", _folder.Write("cut", File.ReadAllBytes(good).AsSpan(0, 70))));
        await Expect.RefusalAsync("overlaps", () => SearchAsync("c", good, good));
        await Expect.RefusalAsync("too short", () => SearchAsync("d", Write("short", Strain[..RateHz])));
        await Expect.RefusalAsync("ends after 1 of the 131072", () =>
            SearchAsync("e", _folder.Write("cut.txt", Header + "1e-21\n")));
        await Expect.RefusalAsync("line 5: '1,5e-21'", () =>
            SearchAsync("f", _folder.Write("comma.txt", Header + "0\n1,5e-21\n")));
        await Expect.RefusalAsync("ends inside a sample", () => SearchAsync("g", _folder.Write("odd.f32", new byte[4001])));
        await Expect.RefusalAsync("no such file", () => SearchAsync("h", _folder["absent"]));
    }

    [Fact]
    public void Options_that_contradict_each_other_are_refused_by_their_own_names()
    {
        var options = new RunOptions { Folder = _folder["run"], InputFiles = [Write("a", Strain[..(40 * RateHz)])] };
        void AssertRefused(string cause, RunOptions bad) => Expect.Refusal(cause, () => new DetectorRun(bad));

        AssertRefused("`Template` or `MassesSolar`", options with { Template = "any", MassesSolar = (30, 30) });
        AssertRefused("`MassesSolar` must be from 1 to 250", options with { MassesSolar = (30, double.NaN) });
        AssertRefused("`InputFiles` or a source", options with { Source = new ArraySource([0]) });
        AssertRefused("apply only to strain", options with { InputFiles = [], Channel = "H1" });
        Assert.False(Directory.Exists(options.Folder));
    }

    private static void AssertBursts(double[] seconds, List<Trigger> triggers) =>
        Assert.Equal(seconds, triggers.Select(each => Math.Round(each.TimeGps - StrainFiles.StartGps)));

    private string Write(string name, double[] strain, int firstSecond = 0) =>
        StrainFiles.Write(_folder[$"H1-{name}.hdf5"], strain, firstSecond);

    private async Task<List<Trigger>> SearchAsync(string run, params string[] files)
    {
        await Runs.RunAsync(
            new RunOptions
            {
                Folder = _folder[run],
                Resume = true,
                InputFiles = files,
                MassesSolar = files.Any(file => file.EndsWith(".f32", StringComparison.Ordinal)) ? null : (35, 35),
                Overrides = ["search.threshold=6.5"],
                OnNotice = _notices.Add,
            });
        return Runs.Triggers(_folder[run]);
    }
}
