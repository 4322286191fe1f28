using PehStream.Formats.Storage;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live.Metrics;

/// <summary>The metrics of a run that follows frames or writes them. They count from the start of this process.</summary>
internal static class FrameMetrics
{
    public static void AddTo(MetricSet metrics, DetectorRun run)
    {
        if (run.State.Input is { } input)
        {
            AddInput(metrics, input);
        }

        if (run.Plan.Settings.Frames is { } frames)
        {
            metrics.Counter(
                "pehstream_frames_written_total", "Frames put in place for each detector.", () => run.PublishedFrames ?? 0);
            metrics.Gauge("pehstream_frames_disk_free_bytes", "The room left on the disk that holds the frames.", () =>
                Disk.FreeBytes(frames.Folder));
        }
    }

    private static void AddInput(MetricSet metrics, IFollowedInput input)
    {
        IEnumerable<MetricValue> ByIfo(Func<InputStatus, double> read) =>
            input.Detectors.Select(detector => new MetricValue([detector.Ifo], read(detector)));

        metrics.Gauges("pehstream_input_lag_seconds", "How long this detector's next frame is overdue.", ["ifo"], () =>
            ByIfo(input.LagSecondsOf));
        metrics.Counters("pehstream_input_gaps_total", "Stretches whose frames were missing, damaged or too late.", ["ifo"], () =>
            ByIfo(detector => detector.Gaps));
        metrics.Counters("pehstream_input_gap_seconds_total", "The stream time in those stretches.", ["ifo"], () =>
            ByIfo(detector => detector.GapSeconds));
    }
}
