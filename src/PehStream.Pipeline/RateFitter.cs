using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Core.Sky;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Configuration;
using PehStream.Formats.Selection;
using PehStream.Inference;

namespace PehStream.Pipeline;

/// <summary>
/// Estimates the merger rate from a run, a table or events in memory. The first fit of triggers takes a second or two to
/// measure the search's response, which later fits with the same settings use again. Several threads may share one fitter.
/// Every method throws an <see cref="InputException"/> for an option or an input that cannot be used.
/// </summary>
public sealed class RateFitter
{
    private readonly Lock _gate = new();
    private Fitter? _last;

    /// <summary>How many threads may work at once. It changes no result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The settings under which a table or events in memory were found: a TOML file, a run.json or the name of a shipped
    /// configuration. The default is those in a table's marks, or else the paper's. A run brings its own.
    /// </summary>
    public string? Configuration { get; init; }

    /// <summary>
    /// Settings as <c>key=value</c>, applied after <see cref="Configuration"/>. A search of strain takes those of its population,
    /// and weighs its injections anew.
    /// </summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>Fits what a run's log holds now. A run that has not ended gets a warning.</summary>
    /// <param name="run">The run.</param>
    /// <param name="options">What to estimate.</param>
    /// <param name="cancellationToken">Ends the reading of the log.</param>
    public RateFit FitRun(RunReader run, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(run);
        return FitOfRun(run.ReadObservation(cancellationToken), options);
    }

    /// <summary>Fits a file of exported triggers, or a catalog of distances or brightnesses.</summary>
    /// <param name="path">The file.</param>
    /// <param name="table">How to read it.</param>
    /// <param name="options">What to estimate.</param>
    public RateFit FitTable(string path, TableOptions? table = null, FitOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        table ??= new TableOptions();
        table.Check();
        table = table with { Assignments = Assignment.Gather(Configuration, Overrides, out InputSettings input) };
        table = table with { Runs = RunsOf(options), DistancesIn = cosmology => new Cosmology(cosmology).LuminosityDistanceMpc };
        return Fit(EventTable.Read(path, table, Defaults(input, options)), options);
    }

    /// <summary>Fits one detector's triggers, which the search in this fitter's settings must have found.</summary>
    /// <param name="triggers">Every trigger of the live time, in any order.</param>
    /// <param name="liveTime">When the detector was listening.</param>
    /// <param name="options">What to estimate.</param>
    public RateFit FitTriggers(IEnumerable<Trigger> triggers, IEnumerable<Segment> liveTime, FitOptions? options = null)
    {
        Observation observation = EventsIn(liveTime).OfTriggers(triggers);
        if (options is { SignalsOnly: true } && observation.Settings.Detector.GlitchRateHz > 0)
        {
            throw new InputException(
                "`SignalsOnly` cannot tell a glitch from a merger by the triggers alone. Fit the run, which has the injections.");
        }

        return Fit(observation, options);
    }

    /// <summary>Fits a catalog of mergers.</summary>
    /// <param name="events">Their values are luminosity distances in Mpc. They may be in any order.</param>
    /// <param name="liveTime">When the detectors were listening.</param>
    /// <param name="options">What to estimate.</param>
    public RateFit FitDistances(IEnumerable<CatalogEvent> events, IEnumerable<Segment> liveTime, FitOptions? options = null) =>
        Fit(new EventsInMemory(liveTime, SettingsFor(options)).OfDistances(events, RunsOf(options)), options);

    /// <summary>Fits a catalog of mergers over the runs of a selection, which bring the live time.</summary>
    /// <param name="events">Their values are luminosity distances in Mpc. They may be in any order.</param>
    /// <param name="options">What to estimate, with a <see cref="FitOptions.Selection"/>.</param>
    public RateFit FitSelected(IEnumerable<CatalogEvent> events, FitOptions options)
    {
        RunChoice runs = RunsOf(options) ?? throw new InputException("Without a live time, a catalog needs a `Selection`.");
        return Fit(EventsInMemory.OfSelected(events, runs, given: null, SettingsFor(options)), options);
    }

    /// <summary>Fits a power law to a catalog without distances.</summary>
    /// <param name="events">Their values are fluxes or other brightnesses. They may be in any order.</param>
    /// <param name="liveTime">When the instrument was watching.</param>
    /// <param name="options">What to estimate.</param>
    public RateFit FitBrightnesses(IEnumerable<CatalogEvent> events, IEnumerable<Segment> liveTime, FitOptions? options = null) =>
        Fit(EventsIn(liveTime).OfBrightnesses(events), options);

    /// <summary>Fits a run's log or feed. Only a search of strain can be weighed for another population than its own.</summary>
    internal RateFit FitOfRun(Observation observation, FitOptions? options)
    {
        if (Configuration is null && Overrides.Count == 0)
        {
            return Fit(observation, options);
        }

        List<Assignment> assignments = Assignment.Gather(configuration: null, Overrides, out _);
        Settings own = observation.Settings;
        string prefix = $"population.{own.Populations[0].Name}.";
        bool isOfPopulation = assignments.TrueForAll(each => each.Key.StartsWith(prefix, StringComparison.Ordinal));
        if (Configuration is not null || !own.MeasuresSensitivity || !isOfPopulation)
        {
            throw new InputException(
                "A run brings its own settings. `Configuration` and `Overrides` are for tables and events, "
                    + $"but for the keys of {prefix[..^1]} in a network's search of strain.");
        }

        Settings asked = own with { Populations = SettingsResolver.Apply(own, assignments).Populations };
        IEnumerable<string> changes = SettingsJson.Differences(own, asked)
            .Select(each => $"As asked, {each.Key} is {each.Second}, where the run has {each.First}.");
        return Fit(observation with { Settings = asked, Notes = [.. observation.Notes, .. changes] }, options);
    }

    internal RateFit Fit(Observation observation, FitOptions? options)
    {
        options ??= new FitOptions();
        options.Check();
        IEnumerable<StarFormation> models = options.Models;
        if (options is { Models: [], DefaultsToEveryModel: true })
        {
            models = [observation.Settings.Populations[0].StarFormation, .. StarFormations.Histories];
        }

        options = options with { Methods = [.. options.Methods.Distinct()], Models = [.. models.Distinct()] };
        return new RateFit(FitterFor(observation.Settings), observation, options);
    }

    /// <summary>The last one is kept, with the response that it has measured.</summary>
    internal Fitter FitterFor(Settings settings)
    {
        Limits.Threads.Check(nameof(Threads), Threads);
        lock (_gate)
        {
            if (_last is null || !_last.Suits(settings))
            {
                _last = new Fitter(settings, Threads);
            }

            return _last;
        }
    }

    private static RunChoice? RunsOf(FitOptions? options)
    {
        options?.Check();
        return options?.Selection is { } source
            ? new RunChoice(SelectionFile.Read(source, options.SelectionFarPerYear), options.ObservingRuns)
            : null;
    }

    private static Settings Defaults(InputSettings input, FitOptions? options) =>
        (options?.Selection is null ? new Settings() : LvkSelection.Defaults) with { Input = input };

    private EventsInMemory EventsIn(IEnumerable<Segment> liveTime) => new(liveTime, SettingsFor(options: null));

    private Settings SettingsFor(FitOptions? options)
    {
        List<Assignment> assignments = Assignment.Gather(Configuration, Overrides, out InputSettings input);
        return SettingsResolver.Apply(Defaults(input, options), assignments);
    }
}
