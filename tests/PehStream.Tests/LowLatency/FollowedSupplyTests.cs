using Microsoft.Extensions.Time.Testing;
using PehStream.Core.Configuration;
using PehStream.Formats.Frames;
using PehStream.Formats.Time;
using PehStream.Pipeline.Sources.Following;

namespace PehStream.Tests.LowLatency;

/// <summary>The rules of waiting, on a clock that the test turns.</summary>
public sealed class FollowedSupplyTests : IDisposable
{
    private const int WaitSeconds = 10;

    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new(new DateTimeOffset(GpsTime.ToUtc(Streams.StartGps)));
    private readonly List<string> _notices = [];
    private readonly FollowedSupply _supply;

    public FollowedSupplyTests()
    {
        Settings settings = Runs.SettingsOf("network.detectors=H1,L1", $"start_gps={Streams.StartGps}", "duration=1000s") with
        {
            Input = new InputSettings { Kind = InputKind.Strain, Follows = true, Files = [_folder.Path] },
        };
        _supply = new FollowedSupply(settings, TimeSpan.FromSeconds(WaitSeconds), _time, _notices.Add);
        _supply.Start(0);
    }

    private (long Gaps, double Seconds)[] Gaps => [.. _supply.Detectors.Select(each => (each.Gaps, each.GapSeconds))];

    public void Dispose()
    {
        _supply.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_late_frame_is_waited_for_and_a_missing_one_becomes_a_gap_after_the_wait()
    {
        Write("H1", 0, 1, 2, 3, 4, 5);
        Write("L1", 0, 2, 4, 5);

        Assert.Equal(1, await SettledAfterAsync(0));
        Assert.Equal(1, await SettledAfterAsync(WaitSeconds - 1));
        Write("L1", 1);
        Assert.Equal(3, await SettledAfterAsync(0.5));
        Assert.Equal(6, await SettledAfterAsync(WaitSeconds));

        Assert.Equal([(0, 0), (1, 1)], Gaps);
        Assert.Equal([0, 1, 2, double.NaN, 4, 5], FirstSamples(detector: 1, seconds: 6));
        Assert.Contains($"L1 has no frame for GPS {Streams.StartGps + 3}", Assert.Single(_notices));
    }

    [Fact]
    public async Task A_silent_detector_is_waited_for_once_and_taken_back_when_it_returns()
    {
        Write("L1", 0);
        for (int second = 0; second < 20; second++)
        {
            Write("H1", second);
            double settled = await SettledAfterAsync(1);
            Assert.True(
                second <= WaitSeconds ? settled == 1 : second < WaitSeconds + 2 || settled == second + 1, $"{second}: {settled}");
        }

        Assert.Equal([0, 18], _supply.Detectors.Select(_supply.LagSecondsOf));
        Write("L1", 19);
        Write("H1", 20);
        Assert.Equal(20, await SettledAfterAsync(1));
        Write("L1", 20);
        Assert.Equal(21, await SettledAfterAsync(1));

        Assert.Equal([(0, 0), (1, 19)], Gaps);
        Assert.Contains(_notices, notice => notice.Contains("1400000019-1.gwf came too late"));
        Assert.Equal([double.NaN, 20], FirstSamples(detector: 1, seconds: 21)[19..]);
    }

    [Fact]
    public async Task A_pause_of_the_whole_stream_loses_nothing()
    {
        Write("H1", 0);
        Write("L1", 0);
        await SettledAfterAsync(1);

        Assert.Equal(1, await SettledAfterAsync(500));
        Write("H1", 1, 2);
        Assert.Equal(1, await SettledAfterAsync(1));
        Write("L1", 1, 2);

        Assert.Equal(3, await SettledAfterAsync(1));
        Assert.Equal([(0, 0), (0, 0)], Gaps);
    }

    [Theory]
    [InlineData(5000, 1)]
    [InlineData(0, 20)]
    public async Task Stray_frames_from_far_ahead_cut_off_nothing_when_the_stream_pauses(int replayDelaySeconds, int strays)
    {
        _time.Advance(TimeSpan.FromSeconds(replayDelaySeconds));
        Write("H1", [0, .. Enumerable.Range(900, strays)]);
        Write("L1", 0);
        await SettledAfterAsync(1);

        Assert.Equal(1, await SettledAfterAsync(5 * WaitSeconds));
        Assert.All(_supply.Detectors, detector => Assert.InRange(_supply.LagSecondsOf(detector), 48, 50));
        Write("H1", 1);
        Write("L1", 1);

        Assert.Equal(2, await SettledAfterAsync(1));
        Assert.Contains("1400000900-1.gwf is far ahead", Assert.Single(_notices));
    }

    [Fact]
    public async Task A_stream_that_comes_back_after_a_long_outage_is_followed_there()
    {
        Write("H1", 0);
        Write("L1", 0);
        await SettledAfterAsync(1);
        await SettledAfterAsync(500);

        Write("H1", 500, 501);
        Write("L1", 500, 501);
        await SettledAfterAsync(1);

        Assert.Equal(502, await SettledAfterAsync(WaitSeconds));
        Assert.Equal([(1, 499), (1, 499)], Gaps);
    }

    [Fact]
    public async Task A_missing_long_frame_is_a_gap_and_the_next_is_no_stray()
    {
        foreach (string ifo in new[] { "H1", "L1" })
        {
            WriteLong(ifo, second: 0, seconds: 64);
            WriteLong(ifo, second: 128, seconds: 64);
        }

        await SettledAfterAsync(200);

        Assert.Equal(192, await SettledAfterAsync(WaitSeconds));
        Assert.Equal([(1, 64), (1, 64)], Gaps);
    }

    [Theory]
    [InlineData(40, 40 + 19)]
    [InlineData(1200, 1200 + 19)]
    [InlineData(5000, 19)]
    [InlineData(-100, 19)]
    public async Task A_live_stream_lags_by_the_GPS_clock_and_a_replay_by_its_last_frame(int delaySeconds, double lagSeconds)
    {
        const int Start = 100;
        _supply.Start(Start);
        Write("H1", Start);
        await SettledAfterAsync(Start + 1 + delaySeconds);

        await SettledAfterAsync(20);

        Assert.Equal(lagSeconds, _supply.LagSecondsOf(_supply.Detectors.First()));
    }

    [Fact]
    public async Task A_replay_that_goes_on_after_a_pause_no_longer_lags()
    {
        Write("H1", 0);
        await SettledAfterAsync(5000);
        await SettledAfterAsync(40);

        Write("H1", 1);
        await SettledAfterAsync(1);

        Assert.Equal(0, _supply.LagSecondsOf(_supply.Detectors.First()));
    }

    [Fact]
    public async Task A_frame_is_not_waited_for_once_the_writer_deletes_later_ones()
    {
        Write("H1", 1, 2, 3);
        Write("L1", 0, 1, 2, 3);
        Assert.Equal(0, await SettledAfterAsync(1));

        File.Delete(Streams.FramePath(_folder.Path, "H1", 1));

        Assert.Equal(4, await SettledAfterAsync(1));
        Assert.Equal([double.NaN, double.NaN, 2, 3], FirstSamples(detector: 0, seconds: 4));
    }

    [Fact]
    public async Task Deleted_frames_in_a_row_are_one_gap_with_one_notice()
    {
        Write("H1", 0, 1, 2, 3, 4);
        await SettledAfterAsync(0);
        Array.ForEach([1, 2, 3], second => File.Delete(Streams.FramePath(_folder.Path, "H1", second)));

        Assert.Equal([0, double.NaN, double.NaN, double.NaN, 4], FirstSamples(detector: 0, seconds: 5));
        Assert.Equal((1, 3), Gaps[0]);
        Assert.Single(_notices);
    }

    [Fact]
    public async Task A_stream_of_bad_files_is_reported_once_a_minute()
    {
        for (int second = 0; second < 100; second++)
        {
            _folder.Write($"{second}.gwf", "");
            await SettledAfterAsync(1);
        }

        Assert.Equal(2, _notices.Count);
        Assert.StartsWith("60 files are left out", _notices[1]);
    }

    [Fact]
    public async Task A_long_frame_is_not_late_before_its_end()
    {
        WriteLong("L1", second: 0, seconds: 32);
        Write("H1", [.. Enumerable.Range(0, 63)]);
        await SettledAfterAsync(0);

        Assert.Equal(32, await SettledAfterAsync(5 * WaitSeconds));
        Write("H1", 63);
        await SettledAfterAsync(1);
        Assert.Equal(64, await SettledAfterAsync(WaitSeconds));
    }

    [Fact]
    public async Task A_file_that_is_written_in_place_counts_once_it_is_whole()
    {
        Write("H1", 0, 1);
        Write("L1", 0, 1);
        string path = Streams.FramePath(_folder.Path, "L1", 1);
        byte[] whole = File.ReadAllBytes(path);
        File.WriteAllBytes(path, whole[..5000]);

        Assert.Equal(1, await SettledAfterAsync(1));
        File.WriteAllBytes(path, whole);

        Assert.Equal(2, await SettledAfterAsync(1));
        Assert.Empty(_notices);
    }

    [Fact]
    public async Task Frames_that_are_damaged_cut_or_deleted_once_listed_are_named_and_counted()
    {
        Write("H1", 0, 1, 2, 3, 4, 5, 6);
        Write("L1", 0, 1, 2, 3, 4, 5, 6);
        string PathAt(int second) => Streams.FramePath(_folder.Path, "H1", second);
        byte[] damaged = File.ReadAllBytes(PathAt(1));
        damaged[damaged.Length / 2] ^= 1;
        File.WriteAllBytes(PathAt(1), damaged);
        File.WriteAllBytes(PathAt(3), File.ReadAllBytes(PathAt(3))[..9000]);

        await SettledAfterAsync(0);
        File.Delete(PathAt(5));
        await SettledAfterAsync(WaitSeconds);

        Assert.Equal([0, double.NaN, 2, double.NaN, 4, double.NaN, 6], FirstSamples(detector: 0, seconds: 7));
        Assert.Equal([(3, 3), (0, 0)], Gaps);
        Assert.All([1, 3, 5], second => Assert.Contains(_notices, notice => notice.Contains(PathAt(second))));
    }

    /// <summary>Every sample of a frame holds the second at which the frame starts.</summary>
    private void WriteLong(string ifo, int second, int seconds)
    {
        string path = Streams.FramePath(_folder.Path, ifo, second, seconds);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        double[] strain = [.. Enumerable.Repeat<double>(second, 2048 * seconds)];
        uint[] state = [.. Enumerable.Repeat(StateVector.Observing, StateVector.RateHz * seconds)];
        using FileStream file = File.Create(path);
        GwfWriter.Write(file, new StrainFrame(ifo, Streams.StartGps + second, second, 2048, strain, state));
    }

    private void Write(string ifo, params int[] starts) => Array.ForEach(starts, second => WriteLong(ifo, second, seconds: 1));

    private async Task<double> SettledAfterAsync(double seconds)
    {
        _time.Advance(TimeSpan.FromSeconds(seconds));
        return await _supply.WaitAsync(untilSeconds: 0, CancellationToken.None);
    }

    private double[] FirstSamples(int detector, int seconds)
    {
        double[] strain = new double[2048 * seconds];
        _supply.Open(detector).Read(0, strain);
        return [.. strain.Chunk(2048).Select(each => each[0])];
    }
}
