using System.Diagnostics;
using PehStream.Formats.Runs;
using Prometheus;

namespace PehStream.Live.Metrics;

/// <summary>A registry whose values are read when it is scraped, so that the detector pays nothing in between.</summary>
internal sealed class MetricSet
{
    private static readonly double StartUnixSeconds =
        (Process.GetCurrentProcess().StartTime.ToUniversalTime() - DateTime.UnixEpoch).TotalSeconds;

    private readonly MetricFactory _factory;

    public MetricSet()
    {
        _factory = Prometheus.Metrics.WithCustomRegistry(Registry);
        Info(
            "pehstream_build_info",
            "The version of PehStream and of its runtime.",
            ("version", RunDescription.CurrentProductVersion),
            ("runtime", $"{Environment.Version}"));
        Counter("process_cpu_seconds_total", "User and system processor time.", () =>
            Environment.CpuUsage.TotalTime.TotalSeconds);
        Gauge("process_resident_memory_bytes", "Resident memory.", () => Environment.WorkingSet);
        Gauge("process_start_time_seconds", "When this process started, in Unix time.", () => StartUnixSeconds);
    }

    public CollectorRegistry Registry { get; } = Prometheus.Metrics.NewCustomRegistry();

    public void Counter(string name, string help, Func<double> read)
    {
        Counter counter = _factory.CreateCounter(name, help);
        Registry.AddBeforeCollectCallback(() => counter.IncTo(read()));
    }

    /// <summary>Absent while there is no value.</summary>
    public void Gauge(string name, string help, Func<double?> read)
    {
        Gauge gauge = CreateAbsentGauge(name, help, labelNames: []);
        Registry.AddBeforeCollectCallback(() =>
        {
            if (read() is { } value)
            {
                gauge.Set(value);
            }
        });
    }

    public void Counters(string name, string help, string[] labelNames, Func<IEnumerable<MetricValue>> read)
    {
        Counter counter = _factory.CreateCounter(name, help, labelNames);
        Registry.AddBeforeCollectCallback(() =>
        {
            foreach (MetricValue series in read())
            {
                counter.WithLabels(series.Labels).IncTo(series.Value);
            }
        });
    }

    /// <summary>A series is absent while it has no value, also if it had one before.</summary>
    public void Gauges(string name, string help, string[] labelNames, Func<IEnumerable<MetricValue>> read)
    {
        Gauge gauge = CreateAbsentGauge(name, help, labelNames);
        Registry.AddBeforeCollectCallback(() =>
        {
            MetricValue[] present = [.. read()];
            foreach (string[] labels in gauge.GetAllLabelValues().ToArray())
            {
                if (!Array.Exists(present, series => series.Labels.SequenceEqual(labels)))
                {
                    gauge.RemoveLabelled(labels);
                }
            }

            foreach (MetricValue series in present)
            {
                gauge.WithLabels(series.Labels).Set(series.Value);
            }
        });
    }

    public void Info(string name, string help, params (string Name, string Value)[] labels)
    {
        string[] labelNames = [.. labels.Select(label => label.Name)];
        string[] labelValues = [.. labels.Select(label => label.Value)];
        _factory.CreateGauge(name, help, labelNames).WithLabels(labelValues).Set(1);
    }

    public Histogram Histogram(string name, string help, double[] buckets) =>
        _factory.CreateHistogram(name, help, new HistogramConfiguration { Buckets = buckets });

    /// <summary>A gauge that is left out of a scrape until it has been set.</summary>
    private Gauge CreateAbsentGauge(string name, string help, string[] labelNames) =>
        _factory.CreateGauge(name, help, labelNames, new GaugeConfiguration { SuppressInitialValue = true });
}
