using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Storage;
using PehStream.Formats.Text;
using PehStream.Live.Http;
using PehStream.Live.Nats;
using PehStream.Pipeline;
using PehStream.Pipeline.Monitoring;
using Prometheus;

namespace PehStream.Live.Metrics;

/// <summary>The metrics of a run. Counters cover the whole log, so they carry on across a resume.</summary>
internal sealed class RunMetrics
{
    private readonly RunState _state;
    private readonly MetricSet _whileStarting;
    private readonly MetricSet _all;

    public RunMetrics(DetectorRun run, RunModel? model, EventStreams streams, NatsPublisher? publisher)
    {
        _state = run.State;
        _whileStarting = OfProcess(run);
        _all = OfProcess(run);
        AddStream(_all, run, model, streams, publisher);
    }

    /// <summary>
    /// While a resume replays its log, the totals climb from 0 again, which Prometheus would take for a reset and a burst.
    /// So they are absent until then.
    /// </summary>
    public CollectorRegistry Registry => (_state.HasReplayed ? _all : _whileStarting).Registry;

    /// <summary>The edges of the band for the record at the present live time, as far as the model has them.</summary>
    public static IEnumerable<MetricValue> BandEdges(RunState state, RunModel? model)
    {
        if (model is null)
        {
            yield break;
        }

        double liveSeconds = Math.Max(state.Checkpoint.LiveSeconds, SampleClock.ToSeconds(1));
        RecordBand band = model.HorizonAt(liveSeconds)[0].Combined;
        if (band.Low is { } low)
        {
            yield return new MetricValue(["low"], low);
        }

        if (band.High is { } high)
        {
            yield return new MetricValue(["high"], high);
        }
    }

    private static MetricSet OfProcess(DetectorRun run)
    {
        var metrics = new MetricSet();
        Settings settings = run.Plan.Settings;
        metrics.Info(
            "pehstream_run_info",
            "The run that this process writes.",
            ("run", run.Plan.Description.Id),
            ("ifo", string.Join(',', settings.Ifos)),
            ("filter", Names.Of(settings.Search.Filter)),
            ("input", Names.Of(settings.Input.Kind)));
        metrics.Gauge("pehstream_disk_free_bytes", "The room left on the disk that holds the run.", () =>
            Disk.FreeBytes(run.Plan.Folder.Path));
        return metrics;
    }

    private static void AddStream(
        MetricSet metrics, DetectorRun run, RunModel? model, EventStreams streams, NatsPublisher? publisher)
    {
        RunState state = run.State;
        metrics.Gauge("pehstream_log_size_bytes", "The size of the run log.", () => run.Log.LengthBytes);
        AddCounts(metrics, state);
        AddHistograms(metrics, state);
        AddHealth(metrics, state);
        FrameMetrics.AddTo(metrics, run);
        if (run.Plan.Settings.SearchKind == SearchKind.Bank)
        {
            AddRanges(metrics, state);
        }

        metrics.Gauge("pehstream_record_amplitude_sigma", "The loudest amplitude so far.", () => state.Checkpoint.RecordSigma);
        if (state.Network is { } network)
        {
            NetworkMetrics.AddTo(metrics, state, network, model);
        }
        else
        {
            AddTriggerModel(metrics, state, model);
        }

        string routes = state.Network is null ? "/triggers" : "/triggers or /events";
        metrics.Gauge("pehstream_event_stream_clients", $"Clients connected to {routes}.", () => streams.Clients);
        metrics.Gauge(
            "pehstream_nats_backlog_triggers",
            "Triggers in the log that the broker does not hold yet; 0 without NATS.",
            () => publisher?.Backlog ?? 0);
    }

    private static void AddCounts(MetricSet metrics, RunState state)
    {
        metrics.Counter("pehstream_samples_total", "Samples of the stream, gaps included.", () => state.Checkpoint.Total.Sample);
        string liveHelp = state.Network is null ? "Stream time with data." : "Stream time with data in two or more detectors.";
        metrics.Counter("pehstream_live_seconds_total", liveHelp, () => state.Checkpoint.LiveSeconds);
        metrics.Counter("pehstream_slices_total", "Slices with data.", () => state.Checkpoint.Total.Slices);
        metrics.Counter("pehstream_slices_passed_total", "Slices that passed the gate.", () =>
            state.Checkpoint.Total.SlicesPassed);
        metrics.Counter("pehstream_injections_total", "Mergers and glitches injected.", () => state.Checkpoint.Total.Injections);
        metrics.Counter("pehstream_triggers_total", "Triggers in the log.", () => state.Checkpoint.Triggers);
        metrics.Counter("pehstream_triggers_matched_total", "Triggers with an injection in their window.", () =>
            state.Checkpoint.Matched);
        metrics.Counter("pehstream_records_total", "Triggers louder than all before them.", () => state.Checkpoint.Records);
    }

    private static void AddHistograms(MetricSet metrics, RunState state)
    {
        Histogram snr = metrics.Histogram(
            "pehstream_trigger_snr", "The SNR of the triggers.", [4.4, 4.6, 4.8, 5, 5.5, 6, 7, 8, 12, 20, 50]);
        Histogram latency = metrics.Histogram(
            "pehstream_trigger_latency_seconds",
            "In a paced run, from when a trigger's last needed sample is due until the log holds it.",
            [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30]);
        state.TriggerLogged += (trigger, latencySeconds) =>
        {
            snr.Observe(trigger.Snr);
            if (latencySeconds is not null)
            {
                latency.Observe(latencySeconds.Value);
            }
        };
    }

    private static void AddHealth(MetricSet metrics, RunState state)
    {
        metrics.Gauge("pehstream_lag_seconds", "How far the log is behind its schedule; 0 at full speed.", () =>
            state.LagSeconds);
        metrics.Gauge("pehstream_max_lag_seconds", "The largest lag since this process started.", () =>
            Math.Max(state.MaxLagSeconds, state.LagSeconds));
        metrics.Gauge("pehstream_stalled", "1 while /healthz fails.", () => state.Phase == RunPhase.Stalled ? 1 : 0);
        metrics.Gauges("pehstream_stage_queue_depth", "Messages waiting at a stage.", ["stage"], () =>
            state.Stages.Select(stage => new MetricValue([stage.Name], stage.QueueDepth())));
        metrics.Counters("pehstream_stage_busy_seconds_total", "Time spent in a stage, summed over threads.", ["stage"], () =>
            state.Stages.Select(stage => new MetricValue([stage.Name], stage.BusySeconds)));
    }

    private static void AddRanges(MetricSet metrics, RunState state) => metrics.Gauges(
        "pehstream_detector_range_mpc",
        "The mean distance at which this detector hears two neutron stars with an SNR of 8; absent while it has no data.",
        ["ifo"],
        () => state.Ranges.Where(range => range.Mpc is not null).Select(range => new MetricValue([range.Ifo], range.Mpc!.Value)));

    /// <summary>A network has none, as its triggers are mostly glitches, which no model counts.</summary>
    private static void AddTriggerModel(MetricSet metrics, RunState state, RunModel? model)
    {
        metrics.Gauges(
            "pehstream_peh_band_sigma",
            "The model's 90% band for that record at the present live time, false alarms included.",
            ["edge"],
            () => BandEdges(state, model));
        metrics.Gauge("pehstream_model_trigger_rate_hertz", "Triggers per live second that the model expects.", () =>
            model?.TriggerRateHz);
    }
}
