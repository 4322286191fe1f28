using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Inference.Network;
using PehStream.Inference.Response;
using PehStream.Inference.Selection;

namespace PehStream.Inference;

/// <summary>
/// Fits any observation. It keeps the search's response, which is slow to measure, for further fits with the same settings.
/// </summary>
internal sealed class Fitter(Settings settings, int threads)
{
    private readonly ReachCache _reaches = new(settings);

    /// <summary>Like the network's, it is measured only when it is first used.</summary>
    public Lazy<ChainResponse> Chain { get; } = new(() => new ChainResponse(settings, threads));

    public Lazy<NetworkResponse> Network { get; } = new(() => new NetworkResponse(settings, settings.Populations[0], threads));

    public ChainResponse Response => Chain.Value;

    public bool HasMeasured => Chain.IsValueCreated || Network.IsValueCreated;

    /// <summary>Whether its responses hold under other settings too.</summary>
    public bool Suits(Settings other) =>
        settings.Search == other.Search
        && settings.Cosmology == other.Cosmology
        && (settings.Populations[0] with { R0 = 1 }) == (other.Populations[0] with { R0 = 1 })
        && Listener.AllOf(settings).SequenceEqual(Listener.AllOf(other));

    /// <summary>For every trigger or event, the rate of louder false alarms and the chance that a merger made it.</summary>
    public IEnumerable<Significance> Significances(Observation observation, FitOptions options) => observation switch
    {
        Observation.OfEvents events => new EventFitter(events, options, Network).Significances(),
        Observation.OfTriggers triggers => new TriggerFitter(triggers, options, Chain).Significances(),
        _ => throw new InputException("`Significances` needs the chain's triggers, not a catalog."),
    };

    public FitResult Fit(Observation observation, FitOptions options)
    {
        bool hasLabels = observation
            is Observation.OfTriggers { HasLabels: true } or Observation.OfEvents { Settings.Input.Kind: InputKind.Simulation };
        bool isCatalog = observation is Observation.OfDistances or Observation.OfBrightnesses { AreTriggers: false };
        Refuse(
            observation.Settings.SearchKind == SearchKind.None && !isCatalog,
            "search.kind is none, so nothing was searched for, and there is nothing to fit.");
        Refuse(options.SignalsOnly && !hasLabels, "`SignalsOnly` needs simulated triggers, with their injection_id.");
        Refuse(
            options.MaxDistanceMpc is not null && observation is not Observation.OfDistances,
            "`MaxDistanceMpc` applies only to a catalog of distances.");
        Refuse(
            options.MinBrightness is not null && observation is not Observation.OfBrightnesses,
            "`MinBrightness` applies only to a catalog of brightnesses.");
        Refuse(
            options.Selection is not null && observation is not Observation.OfDistances,
            "`Selection` applies only to a catalog of distances.");
        Refuse(options.FitsKappa && observation is Observation.OfBrightnesses, "`FitsKappa` needs triggers or distances.");
        Refuse(
            options.Subsets == FitOptions.TestedSubsets && observation is not Observation.OfTriggers,
            "`TestedSubsets` needs triggers of one detector. Give a number.");

        // One detector of a network has a noise level of its own, which the chain's response knows nothing of.
        Refuse(
            observation is Observation.OfTriggers && observation.Settings.IsNetwork,
            "These settings are a network's, whose fit is of its events. For one detector, set network.detectors to it.");

        FitResult result = observation switch
        {
            Observation.OfTriggers triggers => new TriggerFitter(triggers, options, Chain).Fit(),
            Observation.OfEvents events => new EventFitter(events, options, Network).Fit(),
            Observation.OfDistances { Selection: { } selection } selected =>
                new SelectionFitter(selected, selection, options, _reaches).Fit(),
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
