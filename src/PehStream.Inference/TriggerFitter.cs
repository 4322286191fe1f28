using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;
using PehStream.Inference.Statistics;

namespace PehStream.Inference;

/// <summary>Runs the five methods on the triggers of the chain.</summary>
internal sealed class TriggerFitter
{
    private const int PaperSubsets = 4;

    /// <summary>
    /// A shorter run with fewer triggers has not begun to tell mergers from noise. A longer one gives an upper limit.
    /// </summary>
    private const int FewestTriggers = 50;
    private const double ShortestSeconds = SampleClock.SecondsPerDay;

    private readonly Observation.OfTriggers _observation;
    private readonly FitOptions _options;
    private readonly Lazy<ChainResponse> _response;
    private readonly ObservedTrigger[] _triggers;
    private readonly TimedEvent[] _events;
    private readonly double[] _countsBySnr;
    private readonly Axis _snr;

    public TriggerFitter(Observation.OfTriggers observation, FitOptions options, Lazy<ChainResponse> response)
    {
        _observation = observation;
        _options = options;
        _response = response;
        _snr = ChainResponse.AxisFor(observation.Settings.Search);
        _triggers = [.. observation.Triggers.Where(each => each.IsMatched || !options.SignalsOnly)];
        ObservedTrigger[] modelled = Array.FindAll(_triggers, IsModelled);
        _events = TimedEvent.Of(modelled, observation.LiveTime);
        _countsBySnr = _snr.Count(modelled.Select(each => each.Snr));
    }

    private double LiveSeconds => _observation.LiveTime.Seconds;

    private IReadOnlyList<FitMethod> Methods => _options.Methods.Count > 0 ? _options.Methods : Enum.GetValues<FitMethod>();

    private IReadOnlyList<StarFormation> Models =>
        _options.Models.Count > 0 ? _options.Models : [_observation.Settings.Populations[0].StarFormation];

    private TriggerRates Noise => _options.SignalsOnly ? TriggerRates.None(_snr) : _response.Value.Noise;

    public static bool HasTooFew(double triggers, double liveSeconds) =>
        liveSeconds <= 0 || (triggers < FewestTriggers && liveSeconds < ShortestSeconds);

    public FitResult Fit()
    {
        FitResult result = EmptyResult();
        if (!CanFit())
        {
            result.Skipped.AddRange(Methods.Select(method => (method, FitResult.TooFewEvents)));
            return result;
        }

        MixtureFit firstMixture = Mixture(Signal(Models[0]));
        AddEstimates(result, firstMixture);
        if (_options.FitsKappa)
        {
            result.Slope = SlopeFit.Of(evolution => Mixture(_response.Value.Signal(evolution, _options.SignalsOnly)).Posterior);
        }

        result.AddForecasts(_options, (levelSigma, seconds) => ChanceAbove(levelSigma, seconds, firstMixture.Posterior));
        AddWarnings(result, firstMixture);
        AddAssumptions(result);
        return result;
    }

    public IEnumerable<Significance> Significances()
    {
        double[]? chances = HasTooFew(_events.Length, LiveSeconds) ? null : Mixture(Signal(Models[0])).AstrophysicalChances();
        return _triggers.Select(Of);

        Significance Of(ObservedTrigger trigger)
        {
            if (!IsModelled(trigger))
            {
                return new(trigger, null, null);
            }

            double falseAlarmHz = _response.Value.Noise.BySnr.AboveHz(trigger.Snr);
            return new(trigger, falseAlarmHz, chances?[_snr.BinOf(trigger.Snr)]);
        }
    }

    /// <summary>Whether a trigger is loud enough for the chain's response to hold.</summary>
    private bool IsModelled(ObservedTrigger trigger) => trigger.Snr > _snr.Origin;

    private bool CanFit() => !HasTooFew(_events.Length, LiveSeconds) && Signal(Models[0]).BySnr.TotalHz > 0;

    private TriggerRates Signal(StarFormation model) => _response.Value.Signal(model, _options.SignalsOnly);

    private MixtureFit Mixture(TriggerRates signal) =>
        new(_countsBySnr, LiveSeconds, signal.BySnr, Noise.BySnr, _response.Value.DeadSeconds);

    private FitResult EmptyResult()
    {
        List<SubsetTest> tests = LiveSeconds > 0 ? SubsetTest.Within(_events, LiveSeconds) : [];
        CatalogEvent[] records =
        [
            .. RecordHistory
                .Running(_triggers, each => each.AmplitudeSigma)
                .Select(each => new CatalogEvent(each.TimeGps, each.AmplitudeSigma, null)),
        ];
        return new FitResult(_observation, _triggers.Length, records, "sigma")
        {
            Subsets = ChooseSubsets(tests),
            Direction = _options.Direction ?? Direction.Both,
            SignalsOnly = _options.SignalsOnly,
            SubsetTests = tests,
        };
    }

    private int ChooseSubsets(List<SubsetTest> tests)
    {
        if (_options.Subsets != FitOptions.TestedSubsets)
        {
            return _options.Subsets ?? PaperSubsets;
        }

        SubsetTest? mostAlike = tests.MaxBy(test => test.Probability);
        return mostAlike?.Subsets ?? 1;
    }

    private void AddEstimates(FitResult result, MixtureFit firstMixture)
    {
        var history = RecordHistory.Of(_events, LiveSeconds, result.Subsets, result.Direction, floor: double.NegativeInfinity);
        List<TimedEvent> lateRecords = PaperFits.LateRecords(_events, LiveSeconds, result.Subsets);
        foreach (StarFormation model in Models)
        {
            var paper = new PaperEstimates(_response.Value, model, _events, lateRecords, LiveSeconds);
            foreach (FitMethod method in Methods)
            {
                Estimate? estimate = method switch
                {
                    FitMethod.Counts => paper.Counts(),
                    FitMethod.Peh => paper.Peh(),
                    FitMethod.Combined => paper.Combined(),
                    FitMethod.Records => RecordsEstimate(model, history),
                    _ => MixtureEstimate(model, firstMixture),
                };
                if (estimate is null)
                {
                    result.Skip(method, FitResult.TooFewEvents);
                }
                else
                {
                    result.Estimates.Add(estimate);
                }
            }
        }
    }

    private Estimate RecordsEstimate(StarFormation model, RecordHistory history)
    {
        Posterior posterior = RecordFit.Fit(history, Signal(model).ByAmplitude, Noise.ByAmplitude);
        return new Estimate(FitMethod.Records, model, posterior, history.Records.Count);
    }

    private Estimate MixtureEstimate(StarFormation model, MixtureFit firstMixture)
    {
        MixtureFit mixture = model == Models[0] ? firstMixture : Mixture(Signal(model));
        return new Estimate(FitMethod.Mixture, model, mixture.Posterior, _events.Length);
    }

    /// <summary>The chance of at least one trigger above a level within a time, over the posterior of r0.</summary>
    private double ChanceAbove(double levelSigma, double seconds, Posterior posterior)
    {
        double signalHzPerR0 = Signal(Models[0]).ByAmplitude.AboveHz(levelSigma);
        double noiseHz = Noise.ByAmplitude.AboveHz(levelSigma);
        double chanceOfNone = posterior.Mean(r0 => Math.Exp(-seconds * ((r0 * signalHzPerR0) + noiseHz)));
        return 1 - chanceOfNone;
    }

    private void AddWarnings(FitResult result, MixtureFit mixture)
    {
        double liftPerR0 = _observation.CanPileUp ? _response.Value.LiftPerR0(Models[0]) : 0;
        var check = ModelCheck.Of(mixture, _countsBySnr, Signal(Models[0]).BySnr, liftPerR0);
        result.Warnings.AddRange(check.Warnings);
        result.FavoursRecords = check.FavoursRecords && _observation.Settings.Detector.GlitchRateHz == 0;
        result.DoubtsModel = result.Warnings.Count > 0;
        if (_observation.Settings.Detector.GlitchRateHz > 0)
        {
            // It is the cause of the other warnings, so it comes first.
            result.Warnings.Insert(
                0,
                "The detector was set to glitch, and every method counts a glitch as a merger. "
                    + "Two detectors can tell them apart: try `Configuration` network.");
        }
    }

    private void AddAssumptions(FitResult result)
    {
        if (_events.Length < _triggers.Length)
        {
            result.Assumptions.Add(
                $"The fits use the {_events.Length} triggers above SNR {_snr.Origin}, where the chain's response holds.");
        }

        result.AssumeOnePopulation();

        bool hasPaperEstimate = result.Estimates.Exists(each => each.Posterior is null);
        if (hasPaperEstimate && !_options.SignalsOnly)
        {
            result.Assumptions.Add(
                "The paper's methods (counts, peh, combined) take false alarms for mergers, so they run high.");
        }
    }
}
