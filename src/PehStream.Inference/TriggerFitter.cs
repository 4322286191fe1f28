using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;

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
        (_observation, _options, _response) = (observation, options, response);
        _snr = ChainResponse.AxisFor(observation.Settings.Search);
        _triggers = [.. observation.Triggers.Where(each => each.IsMatched || !options.SignalsOnly)];
        ObservedTrigger[] modelled = Array.FindAll(_triggers, each => each.Snr > _snr.Origin);
        _events = TimedEvent.Of(modelled, observation.LiveTime);
        _countsBySnr = _snr.Count(modelled.Select(each => each.Snr));
    }

    private double LiveSeconds => _observation.LiveTime.Seconds;

    private IReadOnlyList<StarFormation> Models =>
        _options.Models.Count > 0 ? _options.Models : [_observation.Settings.Populations[0].StarFormation];

    private TriggerRates Noise => _options.SignalsOnly ? TriggerRates.None(_snr) : _response.Value.Noise;

    public static bool HasTooFew(double triggers, double liveSeconds) =>
        liveSeconds <= 0 || (triggers < FewestTriggers && liveSeconds < ShortestSeconds);

    public FitResult Fit()
    {
        IReadOnlyList<FitMethod> methods = _options.Methods.Count > 0 ? _options.Methods : Enum.GetValues<FitMethod>();
        List<SubsetTest> tests = LiveSeconds > 0 ? SubsetTest.Within(_events, LiveSeconds) : [];
        CatalogEvent[] records =
        [
            .. RecordHistory
                .Running(_triggers, each => each.AmplitudeSigma)
                .Select(each => new CatalogEvent(each.TimeGps, each.AmplitudeSigma, null)),
        ];
        var result = new FitResult(_observation, _triggers.Length, records, "sigma")
        {
            Subsets =
                _options.Subsets == FitOptions.TestedSubsets
                    ? tests.MaxBy(test => test.Probability)?.Subsets ?? 1
                    : _options.Subsets ?? PaperSubsets,
            Direction = _options.Direction ?? Direction.Both,
            SignalsOnly = _options.SignalsOnly,
            SubsetTests = tests,
        };
        if (HasTooFew(_events.Length, LiveSeconds) || !(Signal(Models[0]).BySnr.TotalHz > 0))
        {
            result.Skipped.AddRange(methods.Select(method => (method, FitResult.TooFewEvents)));
            return result;
        }

        var history = RecordHistory.Of(_events, LiveSeconds, result.Subsets, result.Direction, floor: double.NegativeInfinity);
        List<TimedEvent> late = PaperFits.LateRecords(_events, LiveSeconds, result.Subsets);
        MixtureFit first = Mixture(Signal(Models[0]));
        foreach (StarFormation model in Models)
        {
            var curve = new Lazy<PaperCurve>(() => new PaperCurve(_response.Value, model));
            var counts = new Lazy<LeastSquares?>(() => PaperFits.Counts(_events, LiveSeconds, curve.Value));
            var peh = new Lazy<LeastSquares?>(() => PaperFits.Peh(late, curve.Value));
            foreach (FitMethod method in methods)
            {
                Estimate? Of(LeastSquares? fit) =>
                    fit is { } found ? new Estimate(method, model, found.Interval, found.Events) : null;
                Estimate? estimate = method switch
                {
                    FitMethod.Counts => Of(counts.Value),
                    FitMethod.Peh => Of(peh.Value),
                    FitMethod.Combined => (counts.Value, peh.Value) is ({ } a, { } b) ? Of(PaperFits.Combine(a, b)) : null,
                    FitMethod.Records => new(
                        method,
                        model,
                        RecordFit.Fit(history, Signal(model).ByAmplitude, Noise.ByAmplitude),
                        history.Records.Count),
                    _ => new(method, model, (model == Models[0] ? first : Mixture(Signal(model))).Posterior, _events.Length),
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

        result.Slope = _options.FitsKappa
            ? SlopeFit.Of(evolution => Mixture(_response.Value.Signal(evolution, _options.SignalsOnly)).Posterior)
            : null;
        Spectrum signal = Signal(Models[0]).ByAmplitude, noise = Noise.ByAmplitude;
        result.AddForecasts(_options, (level, seconds) =>
            1 - first.Posterior.Mean(r0 => Math.Exp(-seconds * ((r0 * signal.AboveHz(level)) + noise.AboveHz(level)))));
        Explain(result, first);
        return result;
    }

    public IEnumerable<(ObservedTrigger Trigger, double? FalseAlarmHz, double? AstrophysicalChance)> Significances()
    {
        double[]? chances = HasTooFew(_events.Length, LiveSeconds) ? null : Mixture(Signal(Models[0])).AstrophysicalChances();
        return _triggers.Select(each => each.Snr > _snr.Origin
            ? (each, (double?)_response.Value.Noise.BySnr.AboveHz(each.Snr), chances?[_snr.BinOf(each.Snr)])
            : (each, null, null));
    }

    private TriggerRates Signal(StarFormation model) => _response.Value.Signal(model, _options.SignalsOnly);

    private MixtureFit Mixture(TriggerRates signal) =>
        new(_countsBySnr, LiveSeconds, signal.BySnr, Noise.BySnr, _response.Value.DeadSeconds);

    private void Explain(FitResult result, MixtureFit mixture)
    {
        double lift = _observation.CanPileUp ? _response.Value.LiftPerR0(Models[0]) : 0;
        var check = ModelCheck.Of(mixture, _countsBySnr, Signal(Models[0]).BySnr, lift);
        result.Warnings.AddRange(check.Warnings);
        result.FavoursRecords = check.FavoursRecords && _observation.Settings.Detector.GlitchRateHz == 0;
        result.DoubtsModel = result.Warnings.Count > 0;
        if (_observation.Settings.Detector.GlitchRateHz > 0)
        {
            result.Warnings.Add("The detector was set to glitch, and every method counts a glitch as a merger.");
        }

        if (_events.Length < _triggers.Length)
        {
            result.Assumptions.Add(
                $"The fits use the {_events.Length} triggers above SNR {_snr.Origin}, where the chain's response holds.");
        }

        if (_observation.Settings.Populations.Count > 1)
        {
            result.Assumptions.Add(
                $"Every merger is taken to be of the first population, {_observation.Settings.Populations[0].Name}.");
        }

        if (!_options.SignalsOnly && result.Estimates.Exists(each => each.Posterior is null))
        {
            result.Assumptions.Add(
                "The paper's methods (counts, peh, combined) take false alarms for mergers, so they run high. "
                    + (result.FavoursRecords ? "Quote records." : "Quote mixture or records."));
        }
    }
}
