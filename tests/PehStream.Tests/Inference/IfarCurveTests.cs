using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Inference.Network;

namespace PehStream.Tests.Inference;

/// <summary>
/// Two pairs of detectors, each live for 1000 s with 100 times that in slides. The first pair's slides have 9999 events in
/// one bin of rank, which so spans false-alarm rates from 1e-5 to 0.1 Hz. The second pair's have none.
/// </summary>
public sealed class IfarCurveTests
{
    private static readonly DetectorSet Noisy = new(0b011), Quiet = new(0b110);
    private static readonly EventCell Cell = new(RankBin: 100, Balance: 7);

    [Theory]
    [InlineData(1, 103, 100.01, 84, 117)]
    [InlineData(100, 13, 10.01, 5, 15)]
    [InlineData(5e4, 3, 0.03, 0, 0)]
    [InlineData(2e5, 0, 0.01, 0, 0)]
    public void Each_combination_ranks_its_events_by_its_own_slides(
        double ifarSeconds, long events, double expected, long low, long high)
    {
        var background = new Background();
        foreach (DetectorSet live in new[] { Noisy, Quiet })
        {
            background.Of(live).LiveSamples = SampleClock.ToSamples(1000);
            background.Of(live).SlidSamples = SampleClock.ToSamples(100_000);
        }

        background.Of(Noisy).AddEvents(Cell, 9999);
        var counts = new EventCounts([new CellCount(Noisy, Cell, 100), new CellCount(Quiet, Cell, 3)], background);

        IfarPoint point = new IfarCurve(counts).At(ifarSeconds);

        Assert.Equal((events, low, high), (point.Events, point.Low, point.High));
        Assert.Equal(expected, point.Expected, tolerance: 1e-9);
    }
}
