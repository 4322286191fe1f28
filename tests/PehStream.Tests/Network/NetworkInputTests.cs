using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Pipeline;

namespace PehStream.Tests.Network;

public sealed class NetworkInputTests : IDisposable
{
    private static readonly string[] Emulated = [.. Networks.Busy, "network.detectors=H1,L1", "duration=30m"];
    private static readonly string[] Search = ["search.filter=wiener", "search.threshold=3.6", "start_gps=1400000000"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Recorded_streams_give_the_events_of_the_emulator_however_they_are_cut_named_and_resumed()
    {
        await Runs.RunAsync(_folder["emulated"], Emulated);
        byte[] hanford = await SamplesAsync("H1");
        byte[] livingston = await SamplesAsync("L1");
        string[] inOrder = [_folder.Write("a.f32", hanford), _folder.Write("b.f32", livingston)];
        string[] byName =
        [
            _folder.Write("H1-1.f32", hanford.AsSpan(0, 40_004)),
            _folder.Write("L1.f32", livingston),
            _folder.Write("H1-2.f32", hanford.AsSpan(40_004)),
        ];

        await SearchAsync("ordered", inOrder, "network.detectors=H1,L1");
        await SearchAsync("named", byName, "duration=1001s");
        await SearchAsync("named", byName, "duration=forever");

        NetworkEvent[] expected = [.. EventsOf("emulated").Select(row => row with { InjectionId = null })];
        Assert.NotEmpty(expected);
        Assert.Equal(expected, EventsOf("ordered"));
        Assert.Equal(await Runs.TablesAsync(_folder["ordered"]), await Runs.TablesAsync(_folder["named"]));
    }

    [Fact]
    public async Task One_program_can_write_a_pipe_for_each_detector()
    {
        _folder.Write("noise", Noise(seconds: 8));

        Outcome outcome = await Tool.ShellAsync(
            "mkfifo H1 L1; (exec 3>H1 4>L1; cat noise >&3 & cat noise >&4; wait) & "
                + "pehstream run --input H1 L1 --out run --listen off --no-fit --json",
            _folder.Path);

        Assert.Equal(8, (double)outcome.Json["coincident_seconds"]!);
    }

    [Fact]
    public async Task A_stream_that_ends_early_is_out_of_lock_from_there_also_on_a_resume()
    {
        string[] files = [_folder.Write("H1.f32", Noise(seconds: 1000)), _folder.Write("L1.f32", Noise(seconds: 11))];

        await SearchAsync("run", files, "duration=100s");
        RunSummary summary = await SearchAsync("run", files, "duration=forever");

        Assert.Equal((1000 * 1024, 11), (summary.Samples, summary.LiveSeconds));
        Assert.Equal(1000, new RunReader(_folder["run"]).ReadSegmentsOf("H1").Single().Seconds);
    }

    [Fact]
    public async Task Streams_that_never_overlap_are_an_error_and_their_triggers_are_kept()
    {
        byte[] noise = Noise(seconds: 100);
        byte[] gap = [.. Enumerable.Repeat((byte)0xFF, noise.Length)];
        string[] files = [_folder.Write("H1.f32", noise), _folder.Write("L1.f32", [.. gap, .. noise])];

        await Expect.RefusalAsync("never overlap", () => SearchAsync("run", files));

        Assert.Equal(["H1", "L1"], Runs.Triggers(_folder["run"]).Select(row => row.Ifo).Distinct());
    }

    [Fact]
    public async Task A_flat_stream_or_one_that_is_given_twice_gets_a_warning_in_the_fit()
    {
        var fitter = new RateFitter();
        async Task<IEnumerable<string>> SuspectsAsync(string run, params string[] files)
        {
            await SearchAsync(run, files, "network.detectors=H1,L1");
            IReadOnlyList<string> warnings = fitter.FitRun(new RunReader(_folder[run])).Warnings;
            return warnings.Where(warning => warning.Contains("white noise gives")).Select(warning => warning[..2]);
        }

        byte[] noise = Noise(seconds: 2000);
        string first = _folder.Write("a.f32", noise.AsSpan(0, noise.Length / 2));
        string second = _folder.Write("b.f32", noise.AsSpan(noise.Length / 2));

        Assert.Empty(await SuspectsAsync("sound", first, second));
        Assert.Equal(["L1"], await SuspectsAsync("flat", first, _folder.Write("c.f32", new byte[noise.Length / 2])));
        Assert.Equal(["H1", "L1"], await SuspectsAsync("twice", first, first));
    }

    [Theory]
    [InlineData("a.f32", "needs samples for each detector")]
    [InlineData("a.f32 b.f32 c.f32 d.f32", "needs samples for each detector")]
    [InlineData("l1.f32 b.f32", "needs samples for each detector")]
    [InlineData("H1.f32 V1.f32", "is named for V1")]
    public Task Files_that_do_not_say_whose_they_are_are_refused(string names, string cause)
    {
        string[] files = [.. names.Split(' ').Select(name => _folder.Write(name, Noise(seconds: 2)))];

        return Expect.RefusalAsync(cause, () => SearchAsync("run", files, "network.detectors=H1,L1"));
    }

    private static byte[] Noise(int seconds)
    {
        float[] samples = new float[seconds * SampleClock.RateHz];
        new GaussianNoise(seed: 1, "test").Fill(0, samples);
        return MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();
    }

    private static async Task<byte[]> SamplesAsync(string ifo)
    {
        using var output = new MemoryStream();
        await SampleStream.WriteAsync(Runs.SettingsOf(Emulated), ifo, threads: 1, output, TimeProvider.System, default);
        return output.ToArray();
    }

    private IEnumerable<NetworkEvent> EventsOf(string run) => new RunReader(_folder[run]).ReadEvents();

    private Task<RunSummary> SearchAsync(string run, string[] files, params string[] overrides) => Runs.RunAsync(
        new RunOptions { Folder = _folder[run], InputFiles = files, Overrides = [.. Search, .. overrides], Resume = true });
}
