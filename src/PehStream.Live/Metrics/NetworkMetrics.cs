using PehStream.Core;
using PehStream.Inference.Network;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live.Metrics;

/// <summary>The metrics that only a network has.</summary>
internal static class NetworkMetrics
{
    /// <summary>The inverse false-alarm rates at which events are counted.</summary>
    private static readonly (string Label, double Seconds)[] IfarLevels =
    [
        ("1h", SampleClock.SecondsPerDay / 24),
        ("1d", SampleClock.SecondsPerDay),
        ("30d", 30 * SampleClock.SecondsPerDay),
        ("1y", SampleClock.SecondsPerYear),
    ];

    public static void AddTo(MetricSet metrics, RunState state, NetworkState network, RunModel? model)
    {
        AddCounts(metrics, state, network);
        AddDetectors(metrics, network);
        AddIfarLevels(metrics, network);
        metrics.Gauge("pehstream_record_rank", "The highest rank of an event so far.", () => network.Totals.RecordRank);
        metrics.Gauges(
            "pehstream_peh_band_rank",
            "The model's 90% band for that record at the present coincident time, accidents included.",
            ["edge"],
            () => RunMetrics.BandEdges(state, model));
    }

    private static void AddCounts(MetricSet metrics, RunState state, NetworkState network)
    {
        metrics.Counter("pehstream_events_total", "Events in the log.", () => state.Checkpoint.Events);
        metrics.Counter(
            "pehstream_significant_events_total",
            "Events announced with a false-alarm rate under one in 30 days.",
            () => network.SignificantEvents);
        metrics.Counter("pehstream_event_records_total", "Events that rank above all before them.", () => network.Totals.Records);
        metrics.Counter("pehstream_coincident_seconds_total", "Stream time with data in two or more detectors.", () =>
            state.Checkpoint.LiveSeconds);
        metrics.Counter("pehstream_background_seconds_total", "The live time of all the time slides.", () =>
            state.Checkpoint.Network?.BackgroundSeconds ?? 0);
    }

    private static void AddDetectors(MetricSet metrics, NetworkState network)
    {
        IEnumerable<MetricValue> ByIfo(Func<DetectorStatus, double> read) =>
            network.Detectors.Select(detector => new MetricValue([detector.Ifo], read(detector)));

        metrics.Gauges("pehstream_detector_locked", "1 if the newest sample in the log has this detector's data.", ["ifo"], () =>
            ByIfo(detector => detector.IsLocked ? 1 : 0));
        metrics.Counters("pehstream_detector_live_seconds_total", "Stream time with this detector's data.", ["ifo"], () =>
            ByIfo(detector => detector.LiveSeconds));
        metrics.Counters("pehstream_detector_triggers_total", "This detector's triggers in the log.", ["ifo"], () =>
            ByIfo(detector => detector.Triggers));
    }

    /// <summary>These are gauges, since more slides can move an event to either side of a level.</summary>
    private static void AddIfarLevels(MetricSet metrics, NetworkState network)
    {
        IEnumerable<(string Label, IfarPoint Point)> Levels()
        {
            var curve = new IfarCurve(network.Tally.Snapshot());
            return IfarLevels.Select(level => (level.Label, curve.At(level.Seconds)));
        }

        metrics.Gauges(
            "pehstream_ifar_events",
            "Events with at least this inverse false-alarm rate, by all the slides so far.",
            ["ifar"],
            () => Levels().Select(level => new MetricValue([level.Label], level.Point.Events)));
        metrics.Gauges(
            "pehstream_ifar_expected_events",
            "How many of those accidents alone would give.",
            ["ifar"],
            () => Levels().Select(level => new MetricValue([level.Label], level.Point.Expected)));
        metrics.Gauges(
            "pehstream_ifar_band_events",
            "The 90% Poisson band of that number.",
            ["ifar", "edge"],
            () => Levels().SelectMany(level => BandEdges(level.Label, level.Point)));
    }

    private static MetricValue[] BandEdges(string ifar, IfarPoint point) =>
        [new([ifar, "low"], point.Low), new([ifar, "high"], point.High)];
}
