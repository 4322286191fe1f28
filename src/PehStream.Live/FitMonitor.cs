using Microsoft.AspNetCore.Http;
using PehStream.Live.Http;
using PehStream.Live.Metrics;

namespace PehStream.Live;

/// <summary>The metrics of a fitter that follows a run.</summary>
internal sealed class FitMonitor
{
    private readonly MetricSet _metrics = new();
    private volatile Snapshot _latest = new(LiveSeconds: 0, Events: 0, Warnings: 0, Estimates: []);

    public FitMonitor()
    {
        AddEstimates("pehstream_fit_r0", "The estimate of the local merger rate density", rate => rate.R0);
        AddEstimates("pehstream_fit_r0_low", "The low end of its 90% interval", rate => rate.Low);
        AddEstimates("pehstream_fit_r0_high", "The high end of its 90% interval", rate => rate.High);
        _metrics.Gauge("pehstream_fit_live_seconds", "The live time behind the estimates.", () => _latest.LiveSeconds);
        _metrics.Gauge("pehstream_fit_events", "The events behind the estimates.", () => _latest.Events);
        _metrics.Gauge("pehstream_fit_warnings", "How many warnings the latest fit gave.", () => _latest.Warnings);
    }

    public IReadOnlyDictionary<string, RequestDelegate> Routes => new Dictionary<string, RequestDelegate>
    {
        ["/metrics"] = context => context.SendMetricsAsync(_metrics.Registry),
        ["/healthz"] = context => context.SendTextAsync("ok"),
    };

    public void Update(
        double liveSeconds, int events, int warnings, IReadOnlyList<(string Method, string Sfr, RateEstimate Rate)> estimates) =>
        _latest = new Snapshot(liveSeconds, events, warnings, estimates);

    private void AddEstimates(string name, string what, Func<RateEstimate, double> read) =>
        _metrics.Gauges(name, $"{what}, in Gpc^-3 yr^-1.", ["method", "sfr"], () =>
            _latest.Estimates.Select(each => new MetricValue([each.Method, each.Sfr], read(each.Rate))));

    private sealed record Snapshot(
        double LiveSeconds, int Events, int Warnings, IReadOnlyList<(string Method, string Sfr, RateEstimate Rate)> Estimates);
}
