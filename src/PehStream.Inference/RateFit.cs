using PehStream.Core;
using PehStream.Core.Results;

namespace PehStream.Inference;

/// <summary>What a fit found. Read its <see cref="Warnings"/> before quoting any estimate.</summary>
public sealed class RateFit
{
    private readonly FitOptions _options;

    internal RateFit(Fitter fitter, Observation observation, FitOptions options)
    {
        _options = options;
        Fitter = fitter;
        Details = fitter.Fit(observation, options);
    }

    /// <summary>The live time behind the estimates.</summary>
    public double LiveSeconds => Details.Observation.LiveTime.Seconds;

    /// <summary>How many events the fit was given.</summary>
    public int Events => Details.Events;

    /// <summary>One for each method and star formation model that gave one. Brightnesses give none.</summary>
    public IReadOnlyList<Estimate> Estimates => Details.Estimates;

    /// <summary>The most trustworthy estimate under the first star formation model, if there is any.</summary>
    public Estimate? Best => Details.Best;

    /// <summary>The fits of brightnesses, which include the triggers of strain.</summary>
    public IReadOnlyList<PowerLaw> PowerLaws => Details.PowerLaws.ConvertAll(each => new PowerLaw(each.Method, each.Fit));

    /// <summary>The joint fit of r0 and the slope of (1 + z)^kappa, if it was asked for and the events allow it.</summary>
    public (Interval R0, Interval Kappa)? KappaFit => Details.Slope is { } slope ? (slope.R0, slope.Kappa) : null;

    /// <summary>The volume-time and the counts by run, if the fit was of a catalog with a selection.</summary>
    public SelectionSummary? Selection => Details.Selection;

    /// <summary>The events that were louder, or nearer, than all before them.</summary>
    public IReadOnlyList<CatalogEvent> Records => Details.Records;

    /// <summary>The unit of the records' values.</summary>
    public string Unit => Details.Unit;

    /// <summary>The chance of a new record, and of the level that was asked for.</summary>
    public IReadOnlyList<Forecast> Forecasts => Details.Forecasts;

    /// <summary>The methods that gave no estimate, and why.</summary>
    public IReadOnlyList<(FitMethod Method, string Reason)> Skipped => Details.Skipped;

    /// <summary>What had to be assumed, for the user to check.</summary>
    public IReadOnlyList<string> Assumptions => Details.Assumptions;

    /// <summary>Signs that the estimates are wrong, or are of less data than the user would think.</summary>
    public IReadOnlyList<string> Warnings => Details.Warnings;

    internal FitResult Details { get; }

    /// <summary>It holds the chain's response, from which figures draw their models.</summary>
    internal Fitter Fitter { get; }

    /// <summary>Works out the false-alarm rate and p_astro of every trigger, or of every event of a network.</summary>
    /// <exception cref="InputException">The fit was of a catalog.</exception>
    public IEnumerable<Significance> Significances() => Fitter.Significances(Details.Observation, _options);
}
