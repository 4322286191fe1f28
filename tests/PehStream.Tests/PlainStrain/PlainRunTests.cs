using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Pipeline;
using PehStream.Pipeline.Planning;
using static PehStream.Tests.PlainStrain.PlainFiles;

namespace PehStream.Tests.PlainStrain;

/// <summary>How a run finds the clock and the detector of plain files.</summary>
public sealed class PlainRunTests : IDisposable
{
    private const string Start = "start_gps=1126259446.5";

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_array_is_searched_and_a_resume_needs_no_flag_again()
    {
        double[] strain = StrainFiles.Noise(64, burstSeconds: 50);
        string path = _folder.Write("L1.npy", NumPy(strain, $"({strain.Length},)"));
        string run = _folder["run"];

        await Tool.OutputAsync(
            "run", "--input", path, "--sample-rate", "4096", "--start-gps", "1126259446.5", "--masses", "35,35",
            "--duration", "20s", "--out", run, "--listen", "off", "--no-fit");
        var resume = new RunOptions { Folder = run, Resume = true, Overrides = ["duration=64s"] };
        await Runs.RunAsync(resume);

        Assert.Contains(Runs.Triggers(run), each => each.Ifo == "L1" && Math.Abs(each.TimeGps - StartGps - 50.5) < 0.1);
        await Expect.RefusalAsync("`SampleRateHz`", () => Runs.RunAsync(resume with { SampleRateHz = 2048 }));
    }

    [Fact]
    public async Task Inspect_lists_a_file_without_a_clock()
    {
        JsonNode json = await Tool.JsonAsync("inspect", _folder.Write("a.npy", NumPy([3, double.NaN, -4], "(3,)")), "--json");

        Assert.Equal(
            """{"name":"strain","start":null,"rate_hz":null,"samples":3,"min":-4,"max":3,"not_finite":1}""",
            json["channels"]![0]!.ToJsonString());
    }

    [Fact]
    public void A_start_and_a_detector_that_are_assumed_are_announced()
    {
        Assert.Equal(0, Plan([Column("a.txt")]).StartGps);
        Assert.Collection(
            _notices, notice => Assert.Contains("give `StartGps`", notice), notice => Assert.Contains("H1 is assumed", notice));

        _notices.Clear();
        Assert.Equal(["V1"], Plan([Column("a.txt")], Start, "detector.ifo=V1").Ifos);
        Assert.Empty(_notices);
    }

    [Fact]
    public void A_name_gives_the_start_only_if_it_has_the_right_length()
    {
        string named = Column("H-H1_X-1126259446-2.txt");

        Assert.Equal(StartGps, Plan([Column("H-H1_X-1126259448-2.txt"), named]).StartGps);
        Assert.Contains("from its name", Assert.Single(_notices));
        Assert.Equal(StartGps + 0.5, Plan([named], Start).StartGps);
        Assert.Equal(0, Plan([Column("H-H1_X-1126259446-32.txt")]).StartGps);
        Expect.Refusal("start at GPS 1126259446", () => Plan([named], "start_gps=1126259450"));
    }

    [Fact]
    public void One_start_places_a_file_of_each_detector_and_no_more()
    {
        string timed = _folder.Write("L1.csv", Text(Rows("{0},{1}")));
        string late = _folder.Write("V1.csv", Text(Rows("{0},{1}", start: 1)));

        Assert.Equal(["H1", "L1"], Plan([Column("L1.txt"), Column("H1.txt")], Start).Ifos);
        Expect.Refusal("Join them", () => Plan([Column("H1-a.txt"), Column("H1-b.txt")], Start));
        Expect.Refusal("one start cannot place both", () => Plan([Column("H1.txt"), late], Start));
        Expect.Refusal("has no GPS time, and other files do", () => Plan([Column("H1.txt"), timed]));
    }

    [Fact]
    public void A_clock_that_is_missing_contradicted_or_idle_is_refused()
    {
        string timed = _folder.Write("a.csv", Text(Rows("{0},{1}")));
        string raw = _folder.Write("a.f32", new byte[4096]);
        void AssertRefused(string cause, double? rateHz, params string[] files) => Expect.Refusal(
            cause, () => RunSettings.ForNew(new RunOptions { Folder = "unused", InputFiles = files, SampleRateHz = rateHz }));

        AssertRefused("Give it with `SampleRateHz`", null, Column("a.txt"));
        AssertRefused("says that it has 1024 samples a second", 4096, timed);
        AssertRefused("applies only to strain", 4096, raw);
        AssertRefused("applies only to strain", 1024);
        Expect.Refusal("start at GPS 1126259446", () => Plan([timed], Start));
        Assert.Null(Plan([timed], "start_gps=1126259446").Input.StartGps);
        Assert.Equal(InputKind.Samples, Plan([raw]).Input.Kind);
    }

    private string Column(string name) => _folder.Write(name, Text(Rows("{1}")));

    private Settings Plan(string[] files, params string[] overrides) => RunSettings.ForNew(
        new RunOptions
        {
            Folder = "unused",
            InputFiles = files,
            SampleRateHz = RateHz,
            Overrides = overrides,
            OnNotice = _notices.Add,
        });
}
