using PehStream.Core.Configuration;
using PehStream.Inference;
using PehStream.Inference.Response;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live;

/// <summary>The 90% band of the loudest amplitude so far, in sigma. An edge is null while events are too rare for it.</summary>
internal readonly record struct AmplitudeBand(double? Low, double? High);

/// <summary>The horizon at one live time: of mergers, of false alarms, and of both together.</summary>
internal sealed record HorizonBands(double LiveSeconds, AmplitudeBand Sources, AmplitudeBand Noise, AmplitudeBand Combined);

/// <summary>An estimate of r0 with its 90% interval, in Gpc^-3 yr^-1.</summary>
internal readonly record struct RateEstimate(double LiveSeconds, double R0, double Low, double High)
{
    /// <summary>Signs that the triggers are not what the fit assumes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The model behind a run's page and its metrics. It costs nothing until someone looks.</summary>
internal sealed class RunModel
{
    /// <summary>
    /// Bands and alerts need the response only to a few percent, and a scrape should not take cores from the run.
    /// </summary>
    private const double RoughEffort = 0.03;

    private readonly Lazy<ExpectedHorizon> _horizon;
    private readonly RunningEstimate _estimate;

    private RunModel(Settings settings, Lazy<ChainResponse> response)
    {
        _estimate = new RunningEstimate(settings, response);
        _horizon = new Lazy<ExpectedHorizon>(() => RoughHorizon(settings));
    }

    public double TriggerRateHz => _horizon.Value.TriggerRateHz;

    /// <summary>Null for recorded input, of which nothing is known.</summary>
    public static RunModel? Watch(RunState state, Fitter fitter)
    {
        if (state.Description.Settings.Input.Kind != InputKind.Simulation)
        {
            return null;
        }

        var model = new RunModel(state.Description.Settings, fitter.Chain);
        state.FindingsLogged += model._estimate.Add;
        return model;
    }

    public HorizonBands HorizonAt(double liveSeconds)
    {
        static AmplitudeBand Of((double? Low, double? High) band) => new(band.Low, band.High);
        ExpectedHorizon horizon = _horizon.Value;
        return new HorizonBands(
            liveSeconds, Of(horizon.Sources(liveSeconds)), Of(horizon.Noise(liveSeconds)), Of(horizon.Combined(liveSeconds)));
    }

    /// <summary>The estimate at growing live times, up to now.</summary>
    public IReadOnlyList<RateEstimate> Estimates() =>
        _estimate.History().ConvertAll(point =>
            new RateEstimate(point.LiveSeconds, point.R0.Median, point.R0.Low, point.R0.High) { Warnings = point.Warnings });

    private static ExpectedHorizon RoughHorizon(Settings settings)
    {
        var response = new ChainResponse(settings, threads: 1, RoughEffort);
        PopulationSettings population = settings.Populations[0];
        Spectrum signal = response.Signal(population.StarFormation).ByAmplitude;
        return new ExpectedHorizon(signal, response.Noise.ByAmplitude, population.R0);
    }
}
