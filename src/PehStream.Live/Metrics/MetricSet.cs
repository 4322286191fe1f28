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

    public void Counter(string name, string help, Func<double> read) => Counters(name, help, [], () => [([], read())]);

    /// <summary>Absent while there is no value.</summary>
    public void Gauge(string name, string help, Func<double?> read) =>
        Gauges(name, help, [], () => read() is { } value ? [([], value)] : []);

    public void Counters(string name, string help, string[] labels, Func<IEnumerable<(string[] Labels, double Value)>> read)
    {
        Counter counter = _factory.CreateCounter(name, help, labels);
        OnScrape(read, (values, value) => (labels.Length == 0 ? (ICounter)counter : counter.WithLabels(values)).IncTo(value));
    }

    public void Gauges(string name, string help, string[] labels, Func<IEnumerable<(string[] Labels, double Value)>> read)
    {
        Gauge gauge = _factory.CreateGauge(name, help, labels, new GaugeConfiguration { SuppressInitialValue = true });
        OnScrape(read, (values, value) => (labels.Length == 0 ? (IGauge)gauge : gauge.WithLabels(values)).Set(value));
    }

    public void Info(string name, string help, params (string Name, string Value)[] labels) =>
        _factory
            .CreateGauge(name, help, [.. labels.Select(label => label.Name)])
            .WithLabels([.. labels.Select(label => label.Value)])
            .Set(1);

    public Histogram Histogram(string name, string help, double[] buckets) =>
        _factory.CreateHistogram(name, help, new HistogramConfiguration { Buckets = buckets });

    private void OnScrape(Func<IEnumerable<(string[] Labels, double Value)>> read, Action<string[], double> store) =>
        Registry.AddBeforeCollectCallback(() =>
        {
            foreach ((string[] labels, double value) in read())
            {
                store(labels, value);
            }
        });
}
