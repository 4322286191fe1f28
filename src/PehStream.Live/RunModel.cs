using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live;

/// <summary>The 90% band of the record so far. An edge is null while events are too rare for it.</summary>
internal readonly record struct RecordBand(double? Low, double? High)
{
    public static RecordBand Of((double? Low, double? High) edges) => new(edges.Low, edges.High);
}

/// <summary>The horizon at one live time: of mergers, of false alarms, and of both together.</summary>
internal sealed record HorizonBands(double LiveSeconds, RecordBand Sources, RecordBand Noise, RecordBand Combined);

/// <summary>An estimate of r0 with its 90% interval, in Gpc^-3 yr^-1.</summary>
internal readonly record struct RateEstimate(double LiveSeconds, double R0, double Low, double High)
{
    /// <summary>Signs that the triggers or events are not what the fit assumes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static RateEstimate Of(RunningEstimate.Point point) =>
        new(point.LiveSeconds, point.R0.Median, point.R0.Low, point.R0.High) { Warnings = point.Warnings };
}

/// <summary>The model behind a run's page and its metrics. Its fits cost nothing until someone looks.</summary>
internal abstract class RunModel
{
    /// <summary>
    /// Bands and alerts need the response only to a few percent, and a scrape should not take cores from the run.
    /// </summary>
    protected const double RoughEffort = 0.03;

    /// <summary>Null for a network, whose model is of its events.</summary>
    public abstract double? TriggerRateHz { get; }

    /// <summary>The paper's search of emulated pulses has a model, and so has a bank that measures its sensitivity.</summary>
    public static bool Covers(Settings settings) =>
        settings is { EmulatesPulses: true, SearchKind: SearchKind.Window } or { MeasuresSensitivity: true };

    /// <summary>Null for a run that no model covers.</summary>
    public static RunModel? Watch(RunState state, Fitter fitter)
    {
        if (!Covers(state.Description.Settings))
        {
            return null;
        }

        RunModel model = state.Network is { } network
            ? new NetworkModel(state.Description.Settings, fitter.Network, network.Tally)
            : new DetectorModel(state.Description.Settings, fitter.Chain);
        state.FindingsLogged += model.Add;
        return model;
    }

    /// <summary>Begins the quick part of the work that the first scrape would wait for.</summary>
    public virtual void Prepare()
    {
    }

    /// <summary>The bands at some live times: of a lone detector's amplitude in sigma, or of a network's rank.</summary>
    public abstract HorizonBands[] HorizonAt(params double[] liveSeconds);

    /// <summary>The estimate at growing live times, up to now.</summary>
    public abstract IReadOnlyList<RateEstimate> Estimates();

    protected abstract void Add(Findings findings);
}
