using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Network;
using PehStream.Inference.Response;

namespace PehStream.Live;

/// <summary>The events of a network: its first population, and the accidents that its slides have counted so far.</summary>
internal sealed class NetworkModel(Settings settings, Lazy<NetworkResponse> response, EventTally tally) : RunModel
{
    private readonly Lazy<NetworkResponse> _roughResponse =
        new(() => new NetworkResponse(settings, settings.Populations[0], threads: 1, RoughEffort));

    private readonly RunningEventEstimate _estimate = new(settings, response, tally);

    public override double? TriggerRateHz => null;

    /// <summary>They take every live time to have the mix of live detectors that the run has had.</summary>
    public override HorizonBands[] HorizonAt(params double[] liveSeconds)
    {
        EventCounts counts = tally.Snapshot();
        EventModel model = counts.ModelOf(counts.ResponseOf(settings, _roughResponse), tally.Evolution);

        // A recording has no rate that is known beforehand.
        double r0 = settings.Input.Kind == InputKind.Simulation
            ? settings.Populations[0].R0
            : model.GivesRate ? model.Fit(counts.Cells).Interval.Median : 0;
        double MergersAboveHz(double rank) => r0 * model.MergersAboveHz(rank);
        double EventsAboveHz(double rank) => MergersAboveHz(rank) + model.AccidentsAboveHz(rank);

        return Array.ConvertAll(liveSeconds, seconds => new HorizonBands(
            seconds,
            RecordBand.Of(ExpectedHorizon.Band(MergersAboveHz, seconds)),
            RecordBand.Of(ExpectedHorizon.Band(model.AccidentsAboveHz, seconds)),
            RecordBand.Of(ExpectedHorizon.Band(EventsAboveHz, seconds))));
    }

    public override IReadOnlyList<RateEstimate> Estimates() => _estimate.History().ConvertAll(RateEstimate.Of);

    protected override void Add(Findings findings) => _estimate.Advance(findings.Checkpoint);
}
