using PehStream.Core.Results;
using PehStream.Inference.Methods;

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

    public SlopeFit? Slope { get; set; }

    public List<Forecast> Forecasts { get; } = [];

    public List<string> Assumptions { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Whether the triggers themselves gave cause for a warning.</summary>
    public bool DoubtsModel { get; set; }

    /// <summary>Whether pile-up biases the mixture, while nothing points to glitches, which bias the records.</summary>
    public bool FavoursRecords { get; set; }

    /// <summary>The most trustworthy estimate under the first star formation model.</summary>
    public Estimate? Best => Estimates
        .Where(each => each.Model == Estimates[0].Model)
        .MaxBy(each => (each.Posterior is not null, FavoursRecords && each.Method == FitMethod.Records, each.Events));

    public void Skip(FitMethod method, string reason)
    {
        if (!Skipped.Contains((method, reason)))
        {
            Skipped.Add((method, reason));
        }
    }

    /// <summary>Forecasts a new record, and the level that was asked for.</summary>
    public void AddForecasts(FitOptions options, Func<double, double, double> chanceBeyondWithin)
    {
        double seconds = options.ForecastSeconds ?? Observation.LiveTime.Seconds;
        foreach (
            (double? level, bool isRecord) in new[]
            {
                (Records.Count > 0 ? Records[^1].Value : (double?)null, true),
                (options.ForecastLevel, false),
            })
        {
            Forecasts.AddRange(
                level is { } value
                    ? [new Forecast(seconds, value, isRecord, Math.Clamp(chanceBeyondWithin(value, seconds), 0, 1))]
                    : []);
        }
    }
}
