using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Response;

namespace PehStream.Live;

/// <summary>The triggers of a lone detector: its first population, and Gaussian noise.</summary>
internal sealed class DetectorModel(Settings settings, Lazy<ChainResponse> response) : RunModel
{
    private readonly Lazy<ExpectedHorizon> _horizon = new(() => RoughHorizon(settings));
    private readonly RunningEstimate _estimate = new(settings, response);

    public override double? TriggerRateHz => _horizon.Value.TriggerRateHz;

    // A failure is kept by the lazy value, and so reaches whoever looks.
    public override void Prepare() => _ = Task.Run(() => HorizonAt(1));

    public override HorizonBands[] HorizonAt(params double[] liveSeconds)
    {
        ExpectedHorizon horizon = _horizon.Value;
        return Array.ConvertAll(liveSeconds, seconds => new HorizonBands(
            seconds,
            RecordBand.Of(horizon.Sources(seconds)),
            RecordBand.Of(horizon.Noise(seconds)),
            RecordBand.Of(horizon.Combined(seconds))));
    }

    public override IReadOnlyList<RateEstimate> Estimates() => _estimate.History().ConvertAll(RateEstimate.Of);

    protected override void Add(Findings findings) => _estimate.Add(findings);

    private static ExpectedHorizon RoughHorizon(Settings settings)
    {
        var response = new ChainResponse(settings, threads: 1, RoughEffort);
        PopulationSettings population = settings.Populations[0];
        Spectrum signal = response.Signal(population.StarFormation).ByAmplitude;
        return new ExpectedHorizon(signal, response.Noise.ByAmplitude, population.R0);
    }
}
