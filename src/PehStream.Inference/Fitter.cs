using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Response;

namespace PehStream.Inference;

/// <summary>
/// Fits any observation. It keeps the chain's response, which is slow to measure, for further fits with the same settings.
/// </summary>
internal sealed class Fitter(Lazy<ChainResponse> response)
{
    public Fitter(Settings settings, int threads)
        : this(new Lazy<ChainResponse>(() => new ChainResponse(settings, threads)))
    {
    }

    public ChainResponse Response => response.Value;

    /// <summary>For every trigger, the rate of louder false alarms and the chance that a merger made it.</summary>
    public IEnumerable<(ObservedTrigger Trigger, double? FalseAlarmHz, double? AstrophysicalChance)> Significances(
        Observation.OfTriggers triggers, FitOptions options) => new TriggerFitter(triggers, options, response).Significances();

    public FitResult Fit(Observation observation, FitOptions options)
    {
        Refuse(
            options.SignalsOnly && observation is not Observation.OfTriggers { HasLabels: true },
            "`SignalsOnly` needs simulated triggers, with their injection_id.");
        Refuse(
            options.MaxDistanceMpc is not null && observation is not Observation.OfDistances,
            "`MaxDistanceMpc` applies only to a catalog of distances.");
        Refuse(
            options.MinBrightness is not null && observation is not Observation.OfBrightnesses,
            "`MinBrightness` applies only to a catalog of brightnesses.");
        Refuse(options.FitsKappa && observation is Observation.OfBrightnesses, "`FitsKappa` needs triggers or distances.");
        Refuse(
            options.Subsets == FitOptions.TestedSubsets && observation is not Observation.OfTriggers,
            "`TestedSubsets` needs triggers. Give a number.");

        FitResult result = observation switch
        {
            Observation.OfTriggers triggers => new TriggerFitter(triggers, options, response).Fit(),
            Observation.OfDistances distances => DistanceFitter.Fit(distances, options),
            _ => BrightnessFitter.Fit((Observation.OfBrightnesses)observation, options),
        };
        result.Assumptions.InsertRange(0, observation.Notes);
        result.Warnings.InsertRange(0, observation.Warnings);
        return result;
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new InputException(message);
        }
    }
}
