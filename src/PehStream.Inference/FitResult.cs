using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Network;
using PehStream.Inference.Strain;

namespace PehStream.Inference;

/// <summary>Everything that a fit found.</summary>
/// <param name="Observation">What was fitted.</param>
/// <param name="Events">The events that the fit was given.</param>
/// <param name="Records">The plain forward records.</param>
/// <param name="Unit">The unit of the records' values.</param>
internal sealed record FitResult(Observation Observation, int Events, IReadOnlyList<CatalogEvent> Records, string Unit)
{
    public const string TooFewEvents = "too few events";

    public int Subsets { get; init; }

    public Direction Direction { get; init; }

    public bool SignalsOnly { get; init; }

    public List<Estimate> Estimates { get; } = [];

    public List<(FitMethod Method, PowerLawFit Fit)> PowerLaws { get; } = [];

    /// <summary>The methods that gave no estimate, and why.</summary>
    public List<(FitMethod Method, string Reason)> Skipped { get; init; } = [];

    public IReadOnlyList<SubsetTest> SubsetTests { get; init; } = [];

    /// <summary>For a catalog with a selection, its volume-time and its counts by run.</summary>
    public SelectionSummary? Selection { get; init; }

    public SlopeFit? Slope { get; set; }

    /// <summary>For a network, its mergers under the first star formation model and its accidents.</summary>
    public EventModel? EventModel { get; set; }

    /// <summary>Null unless the rate is from strain.</summary>
    public SensitivitySummary? Sensitivity { get; set; }

    public List<Forecast> Forecasts { get; } = [];

    public List<string> Assumptions { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Whether the triggers themselves gave cause for a warning.</summary>
    public bool DoubtsModel { get; set; }

    /// <summary>Whether pile-up biases the mixture, while nothing points to glitches, which bias the records.</summary>
    public bool FavoursRecords { get; set; }

    /// <summary>The most trustworthy estimate under the first star formation model.</summary>
    public Estimate? Best => Estimates.Where(each => each.Model == Estimates[0].Model).MaxBy(Trust);

    public void Skip(FitMethod method, string reason)
    {
        if (!Skipped.Contains((method, reason)))
        {
            Skipped.Add((method, reason));
        }
    }

    /// <summary>Says so if the settings have more populations than the one that is fitted.</summary>
    public void AssumeOnePopulation()
    {
        if (Observation.Settings.Populations is [var first, _, ..])
        {
            Assumptions.Add($"Every merger is taken to be of the first population, {first.Name}.");
        }
    }

    /// <summary>Forecasts a new record, and the level that was asked for.</summary>
    public void AddForecasts(FitOptions options, Func<double, double, double> chanceBeyondWithin)
    {
        double seconds = options.ForecastSeconds ?? Observation.LiveTime.Seconds;
        void Add(double level, bool isRecord)
        {
            double chance = Math.Clamp(chanceBeyondWithin(level, seconds), 0, 1);
            Forecasts.Add(new Forecast(seconds, level, isRecord, chance));
        }

        if (Records.Count > 0)
        {
            Add(Records[^1].Value, isRecord: true);
        }

        if (options.ForecastLevel is { } askedLevel)
        {
            Add(askedLevel, isRecord: false);
        }
    }

    /// <summary>
    /// First a likelihood method, then the records if they are favoured, the most events, and the mixture.
    /// </summary>
    private (bool HasPosterior, bool IsFavoured, int Events, bool IsMixture) Trust(Estimate estimate)
    {
        bool isFavoured = FavoursRecords && estimate.Method == FitMethod.Records;
        return (estimate.Posterior is not null, isFavoured, estimate.Events, estimate.Method == FitMethod.Mixture);
    }
}
