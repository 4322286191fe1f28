using PehStream.Core.Configuration;

namespace PehStream.Inference;

/// <summary>What to estimate. Whatever is null or empty takes the default that suits the data.</summary>
internal sealed record FitOptions
{
    /// <summary>The value of <see cref="Subsets"/> that lets the Kolmogorov-Smirnov test choose.</summary>
    public const int TestedSubsets = 0;

    public IReadOnlyList<FitMethod> Methods { get; init; } = [];

    public IReadOnlyList<StarFormation> Models { get; init; } = [];

    public bool SignalsOnly { get; init; }

    public int? Subsets { get; init; }

    public Direction? Direction { get; init; }

    /// <summary>Where a catalog of distances stops being complete.</summary>
    public double? MaxDistanceMpc { get; init; }

    /// <summary>Where a catalog of brightnesses stops being complete.</summary>
    public double? MinBrightness { get; init; }

    public bool FitsKappa { get; init; }

    /// <summary>How far ahead to forecast; by default, as long again as the live time.</summary>
    public double? ForecastSeconds { get; init; }

    /// <summary>A level to forecast besides the record, in the unit of the records.</summary>
    public double? ForecastLevel { get; init; }
}
