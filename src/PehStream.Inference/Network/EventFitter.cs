using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Network;

/// <summary>Runs the two likelihood methods on the events of a network.</summary>
internal sealed class EventFitter
{
    private const int DefaultSubsets = 4;

    /// <summary>A shorter run with fewer events has too little behind its slides. A longer one gives an upper limit.</summary>
    private const double ShortestSeconds = 600;

    private const int FewestEvents = 10;

    private readonly Observation.OfEvents _observation;
    private readonly FitOptions _options;
    private readonly Lazy<NetworkResponse> _response;
    private readonly (NetworkEvent Event, DetectorSet Live)[] _events;
    private readonly CellCount[] _counts;

    public EventFitter(Observation.OfEvents observation, FitOptions options, Lazy<NetworkResponse> response)
    {
        _observation = observation;
        _options = options;
        _response = response;
        string[] ifos = Settings.Ifos;
        _events =
        [
            .. observation.Catalog()
                .Where(each => each.InjectionId is not null || !options.SignalsOnly)
                .Select(each => (each, DetectorSet.Parse(each.LiveIfos, ifos).GetValueOrDefault())),
        ];
        _counts =
        [
            .. _events
                .CountBy(each => (each.Live, each.Event.Cell))
                .Select(cell => new CellCount(cell.Key.Live, cell.Key.Cell, cell.Value)),
        ];
    }

    private Settings Settings => _observation.Settings;

    private IReadOnlyList<FitMethod> Methods =>
        _options.Methods.Count > 0 ? _options.Methods : [FitMethod.Records, FitMethod.Mixture];

    private IReadOnlyList<StarFormation> Models =>
        _options.Models.Count > 0 ? _options.Models : [Settings.Populations[0].StarFormation];

    private string ReasonForNoModel => _observation switch
    {
        { LiveTime.Seconds: 0 } => "no two detectors were live together",
        { Settings.HasStrain: true } => "a rate needs the search's sensitivity, which is not known for strain",
        _ => FitResult.TooFewEvents,
    };

    public static bool HasTooFew(double events, double liveSeconds) => events < FewestEvents && liveSeconds < ShortestSeconds;

    public FitResult Fit()
    {
        FitResult result = EmptyResult();
        if (FirstModel() is not { } first)
        {
            result.Skipped.AddRange(Methods.Select(method => (method, ReasonForNoModel)));
            return result;
        }

        Posterior mixture = first.Fit(_counts);
        foreach (StarFormation history in Models)
        {
            EventModel model = history == Models[0] ? first : ModelFor(_response.Value.EvolutionOf(history));
            AddEstimates(result, history, model);
        }

        if (_options.FitsKappa)
        {
            result.Slope = SlopeFit.Of(evolution => ModelFor(evolution).Fit(_counts));
        }

        result.EventModel = first;
        result.AddForecasts(_options, (rank, seconds) => ChanceAbove(rank, seconds, first, mixture));
        AddWarnings(result, first, mixture);
        AddAssumptions(result, first);
        return result;
    }

    public IEnumerable<Significance> Significances()
    {
        EventModel? model = FirstModel();
        Posterior? mixture = model?.Fit(_counts);
        Dictionary<(DetectorSet, EventCell), double> chances = _counts
            .Where(each => model?.Covers(each.Live, each.Cell) == true)
            .ToDictionary(each => (each.Live, each.Cell), each => model!.AstrophysicalChance(each.Live, each.Cell, mixture!));
        return _events.Select(each =>
            new Significance(each.Event, chances.TryGetValue((each.Live, each.Event.Cell), out double chance) ? chance : null));
    }

    /// <summary>The chance of at least one event above a rank within a time, over the posterior of r0.</summary>
    private static double ChanceAbove(double rank, double seconds, EventModel model, Posterior posterior)
    {
        double mergerHzPerR0 = model.MergersAboveHz(rank);
        double accidentHz = model.AccidentsAboveHz(rank);
        return 1 - posterior.Mean(r0 => Math.Exp(-seconds * ((r0 * mergerHzPerR0) + accidentHz)));
    }

    private EventModel? FirstModel()
    {
        if (Settings.HasStrain || HasTooFew(_events.Length, _observation.LiveTime.Seconds))
        {
            return null;
        }

        EventModel model = ModelFor(_response.Value.EvolutionOf(Models[0]));
        return model.Exposure > 0 ? model : null;
    }

    private EventModel ModelFor(Func<double, double> evolution) => new(
        Settings, _response.Value, evolution, _observation.Background, live => LiveTimeOf(live).Seconds, _options.SignalsOnly);

    private LiveTime LiveTimeOf(DetectorSet live) =>
        new(LiveSpan.Segments(_observation.Spans.Where(span => span.Live == live), Settings));

    private int FittedEvents(EventModel model) =>
        _counts.Where(each => model.Covers(each.Live, each.Cell)).Sum(each => each.Events);

    private FitResult EmptyResult()
    {
        CatalogEvent[] records =
        [
            .. RecordHistory
                .Running(_events, each => each.Event.Rank)
                .Select(each => new CatalogEvent(each.Event.TimeGps, each.Event.Rank)),
        ];
        return new FitResult(_observation, _events.Length, records, "rank")
        {
            Subsets = _options.Subsets ?? DefaultSubsets,
            Direction = _options.Direction ?? Direction.Both,
            SignalsOnly = _options.SignalsOnly,
        };
    }

    private void AddEstimates(FitResult result, StarFormation history, EventModel model)
    {
        foreach (FitMethod method in Methods)
        {
            if (method == FitMethod.Mixture)
            {
                result.Estimates.Add(new Estimate(method, history, model.Fit(_counts), FittedEvents(model)));
            }
            else if (method == FitMethod.Records)
            {
                result.Estimates.Add(RecordsEstimate(history, model, result));
            }
            else
            {
                result.Skip(method, "the paper's methods are for the triggers of one detector");
            }
        }
    }

    /// <summary>Each combination of live detectors has rates of its own, and so its own clock and running maximum.</summary>
    private Estimate RecordsEstimate(StarFormation history, EventModel model, FitResult result)
    {
        List<double> crossovers = [];
        double exposure = 0;
        foreach ((DetectorSet live, EventRates rates) in model.Combinations)
        {
            LiveTime clock = LiveTimeOf(live);
            TimedEvent[] events =
            [
                .. _events
                    .Where(each => each.Live == live && EventRates.IsFitted(each.Event.Cell))
                    .Select(each => each.Event)
                    .Select(each => new TimedEvent(clock.SecondsBefore(each.TimeGps), each.Rank) { Cell = each.Cell }),
            ];
            var records = RecordHistory.Of(events, clock.Seconds, result.Subsets, result.Direction, floor: 0);
            crossovers.AddRange(records.Records.Select(record => rates.CrossoverR0(record.Cell)));
            exposure += records.Expected(rates.MergersAboveHz);
        }

        return new Estimate(FitMethod.Records, history, RecordFit.Fit([.. crossovers], exposure), crossovers.Count);
    }

    private void AddWarnings(FitResult result, EventModel model, Posterior mixture)
    {
        double liftPerR0 = _observation.CanPileUp ? _response.Value.Lift.PerR0(_response.Value.EvolutionOf(Models[0])) : 0;
        ModelCheck check = EventCheck.Of(model, _counts, mixture.Interval, liftPerR0);
        result.Warnings.AddRange(check.Warnings);
        if (Settings.Input.Kind != InputKind.Simulation)
        {
            result.Warnings.AddRange(NoiseCheck.Warnings(_observation, _response.Value.NoiseHz));
        }

        result.FavoursRecords = check.FavoursRecords;
        result.DoubtsModel = result.Warnings.Count > 0;
    }

    private void AddAssumptions(FitResult result, EventModel model)
    {
        int fitted = FittedEvents(model);
        if (fitted < _events.Length)
        {
            result.Assumptions.Add(
                $"The fits use the {fitted} events with time slides behind them and a rank above {ChainResponse.LowestSnr}.");
        }

        if (Settings.Populations.Count > 1)
        {
            result.Assumptions.Add($"Every merger is taken to be of the first population, {Settings.Populations[0].Name}.");
        }

        result.Assumptions.Add(
            "Accidents are counted by time slides, which takes each detector's noise to be independent of the others'.");
    }
}
