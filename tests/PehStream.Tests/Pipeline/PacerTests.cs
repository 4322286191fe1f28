using Microsoft.Extensions.Time.Testing;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Pipeline.Graph;

namespace PehStream.Tests.Pipeline;

public sealed class PacerTests
{
    private static readonly Margins DefaultMargins = new(LeadSamples: 16, TrailSamples: 15);

    private readonly FakeTimeProvider _time = new(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task A_slice_waits_for_the_last_sample_that_its_windows_need()
    {
        var pacer = new Pacer(Runs.SettingsOf("speed=1"), DefaultMargins, 0, _time);
        Task<int> due = pacer.WaitForSlicesAsync(0, 256, default).AsTask();
        _time.Advance(TimeSpan.FromSeconds(2.01));
        Assert.False(due.IsCompleted);

        _time.Advance(TimeSpan.FromSeconds(0.01));
        Assert.Equal(1, await due.WaitAsync(Wait.Deadline));
    }

    [Fact]
    public async Task Late_wake_ups_do_not_add_up()
    {
        var pacer = new Pacer(Runs.SettingsOf("speed=10"), DefaultMargins, 0, _time);
        long slices = 0;
        for (int step = 0; step < 10_000; step++)
        {
            _time.Advance(TimeSpan.FromSeconds(0.37));
            slices += await pacer.WaitForSlicesAsync(slices * SampleClock.SliceSamples, 256, default);
        }

        // 37,000 s are due, and the last slice of them still waits for the samples after it.
        Assert.Equal(18_499, slices);
    }

    [Fact]
    public async Task On_the_wall_clock_a_resumed_run_makes_up_its_downtime()
    {
        const int MidnightGps = 1_261_872_018;
        var pacer = new Pacer(
            Runs.SettingsOf("speed=1", "track_wall_clock=true", $"start_gps={MidnightGps - 101}"), DefaultMargins, 20_480, _time);

        Assert.Equal(40, await pacer.WaitForSlicesAsync(20_480, 256, default));
    }
}
