using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;
using PehStream.Inference.Statistics;
using PehStream.Inference.Strain;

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
    private readonly Lazy<NetworkResponse> _pulses;
    private readonly WeighedInjections? _injections;
    private readonly IEventResponse _response;
    private readonly (NetworkEvent Event, DetectorSet Live)[] _events;
    private readonly CellCount[] _counts;

    public EventFitter(Observation.OfEvents observation, FitOptions options, Lazy<NetworkResponse> pulses)
    {
        _observation = observation;
        _options = options;
        _pulses = pulses;
        _injections = observation.Sensitivity is { } sensitivity ? new WeighedInjections(sensitivity, Settings) : null;
        _response = _injections is null
            ? new PulseResponse(Settings, pulses, observation.CanPileUp)
            : new StrainResponse(_injections.RanksUnder);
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
        { Settings.HasStrain: true, Sensitivity: null } => "search.sensitivity was false, so no volume-time was measured",
        { Settings.HasStrain: true, LiveTime.Seconds: < ShortestSeconds } => "too little data",
        { Sensitivity.Found.Count: 0 } =>
            "too little data, or strain that is whitened or not in units of strain, as the search found none of its injections",
        { Settings.HasStrain: true } =>
            $"too little data, as the {_injections!.Count} found injections of this population leave the volume-time with an "
                + $"error of over {100 * Posterior.MostExposureError:F0}%; search more strain"
                + (_injections.IsReweighted ? ", or search it again with these masses" : ""),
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
            AddEstimates(result, history, history == Models[0] ? first : ModelFor(EvolutionOf(history)));
        }

        if (_options.FitsKappa)
        {
            AddSlope(result, first, mixture);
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
        if ((Settings.HasStrain && _injections is null) || HasTooFew(_events.Length, _observation.LiveTime.Seconds))
        {
            return null;
        }

        return ModelFor(EvolutionOf(Models[0])) is { GivesRate: true } model ? model : null;
    }

    private Func<double, double> EvolutionOf(StarFormation history) =>
        Evolution.Of(history, Settings.Populations[0].DelayGyr, new Cosmology(Settings.Cosmology));

    private EventModel ModelFor(Func<double, double> evolution) =>
        _response.ModelOf(evolution, _observation.Background, live => LiveTimeOf(live).Seconds, _options.SignalsOnly);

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
        (double exposure, double variance) = (0, 0);
        foreach ((DetectorSet live, IEventRates rates) in model.Combinations)
        {
            LiveTime liveTime = LiveTimeOf(live);
            var clock = new SensitiveClock(liveTime, [.. _injections?.Of(live, EvolutionOf(history)) ?? []]);
            TimedEvent Timed(NetworkEvent found)
            {
                (double seconds, double pace) = clock.At(found.TimeGps);
                return new TimedEvent(seconds, found.Rank) { CrossoverR0 = rates.CrossoverR0(found.Cell) / pace };
            }

            TimedEvent[] events =
            [
                .. _events.Where(each => each.Live == live && rates.IsFitted(each.Event.Cell)).Select(each => Timed(each.Event)),
            ];
            var records = RecordHistory.Of(events, liveTime.Seconds, result.Subsets, result.Direction, floor: 0);
            crossovers.AddRange(records.Records.Select(record => record.CrossoverR0));
            exposure += records.Expected(rates.MergersAboveHz);
            variance += rates.VarianceAbove(records.Exposures);
        }

        Posterior posterior = RecordFit.Fit([.. crossovers], exposure).WithExposureError(Math.Sqrt(variance) / exposure);
        return new Estimate(FitMethod.Records, history, posterior, crossovers.Count);
    }

    /// <summary>
    /// Kappa shows only in the spread of the ranks, which the injections must know far better than the events do.
    /// </summary>
    private void AddSlope(FitResult result, EventModel model, Posterior mixture)
    {
        const double InjectionsPerMerger = 10;

        double mergers = mixture.Interval.High * model.Exposure;
        if (InjectionsPerMerger * mergers * Math.Pow(model.ExposureError, 2) > 1)
        {
            result.Warnings.Add(
                $"There is no fit of kappa: it needs {InjectionsPerMerger} found injections for each merger.");
            return;
        }

        result.Slope = SlopeFit.Of(evolution => ModelFor(evolution).Fit(_counts));
    }

    private void AddWarnings(FitResult result, EventModel model, Posterior mixture)
    {
        ModelCheck check = _response.Check(model, EvolutionOf(Models[0]), _counts, mixture.Interval);
        result.Warnings.AddRange(check.Warnings);
        if (Settings.Input.Kind != InputKind.Simulation && !Settings.HasStrain)
        {
            result.Warnings.AddRange(NoiseCheck.Warnings(_observation, _pulses.Value.NoiseHz));
        }

        if (Settings.Input.Injections.Length > 0)
        {
            result.Warnings.Add("The mergers that `Injections` added are among the events, and raise r0 as real ones would.");
        }

        result.FavoursRecords = check.FavoursRecords;
        result.DoubtsModel = result.Warnings.Count > 0;
    }

    private void AddAssumptions(FitResult result, EventModel model)
    {
        int fitted = FittedEvents(model);
        if (fitted < _events.Length)
        {
            string limit = Settings.HasStrain ? "found injections" : $"a rank above {ChainResponse.LowestSnr}";
            result.Assumptions.Add($"The fits use the {fitted} events with time slides behind them and {limit}.");
        }

        if (_injections is not null)
        {
            string masses = new MassFunction(Settings.Populations[0]).Description;
            result.Sensitivity = new SensitivitySummary(model.Exposure, model.ExposureError, _injections.Count, masses);
            result.Assumptions.Add(result.Sensitivity.Sentence);
        }

        if (Settings.Input.Kind == InputKind.Strain)
        {
            result.Assumptions.Add(
                "The strain is taken as a fair sample of time. Files cut around known mergers give too high a rate.");
        }

        result.AssumeOnePopulation();

        result.Assumptions.Add(
            "Accidents are counted by time slides, which takes each detector's noise to be independent of the others'.");
    }
}
