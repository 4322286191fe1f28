using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Inference;

/// <summary>What to estimate. Whatever is null or empty takes the default that suits the data.</summary>
public sealed record FitOptions
{
    /// <summary>The value of <see cref="Subsets"/> that lets a Kolmogorov-Smirnov test choose.</summary>
    public const int TestedSubsets = 0;

    /// <summary>The methods to use. The default is all that suit the data.</summary>
    public IReadOnlyList<FitMethod> Methods { get; init; } = [];

    /// <summary>The star formation histories to assume, each in turn. The default is the one in the settings.</summary>
    public IReadOnlyList<StarFormation> Models { get; init; } = [];

    /// <summary>Use only the triggers that are matched to an injection.</summary>
    public bool SignalsOnly { get; init; }

    /// <summary>The parts of the live time that each have their own records. The default is 4, or 1 for a catalog.</summary>
    public int? Subsets { get; init; }

    /// <summary>Which way records are taken. The default is both, or forward for a catalog.</summary>
    public Direction? Direction { get; init; }

    /// <summary>
    /// A catalog's chance of detection: <c>lvk</c> for the published fit to the LIGO-Virgo-KAGRA searches, or a file with a fit
    /// or with found injections. It brings the live time, and GWTC-3's masses, evolution and cosmology as the defaults.
    /// </summary>
    public string? Selection { get; init; }

    /// <summary>The runs of <see cref="Selection"/> to fit, by name. The default is those that the catalog spans.</summary>
    public IReadOnlyList<string> ObservingRuns { get; init; } = [];

    /// <summary>The false-alarm rate under which an injection of <see cref="Selection"/> is found. The default is 1.</summary>
    public double? SelectionFarPerYear { get; init; }

    /// <summary>Where a catalog of distances stops being complete, or with a selection how far out to use it.</summary>
    public double? MaxDistanceMpc { get; init; }

    /// <summary>Where a catalog of brightnesses stops being complete. The default is its median.</summary>
    public double? MinBrightness { get; init; }

    /// <summary>Also fit r0 jointly with the slope of its evolution, (1 + z)^kappa.</summary>
    public bool FitsKappa { get; init; }

    /// <summary>How far ahead to forecast. The default is as long again as the live time.</summary>
    public double? ForecastSeconds { get; init; }

    /// <summary>A level to forecast besides the record, in the unit of the records.</summary>
    public double? ForecastLevel { get; init; }

    /// <summary>Without <see cref="Models"/>, fit every other model after the one in the settings.</summary>
    internal bool DefaultsToEveryModel { get; init; }

    internal void Check()
    {
        Limits.CheckDefined(nameof(Methods), Methods);
        Limits.CheckDefined(nameof(Models), Models);
        Limits.CheckDefined(nameof(Direction), Direction.GetValueOrDefault());
        Limits.Subsets.Check(nameof(Subsets), Subsets == TestedSubsets ? null : Subsets);
        Limits.DistanceMpc.Check(nameof(MaxDistanceMpc), MaxDistanceMpc);
        Limits.Brightness.Check(nameof(MinBrightness), MinBrightness);
        Limits.DurationSeconds.Check(nameof(ForecastSeconds), ForecastSeconds);
        Limits.Brightness.Check(nameof(ForecastLevel), ForecastLevel);
        Limits.FarPerYear.Check(nameof(SelectionFarPerYear), SelectionFarPerYear);
        if (Selection is null && (ObservingRuns.Count > 0 || SelectionFarPerYear is not null))
        {
            throw new InputException("`ObservingRuns` and `SelectionFarPerYear` need a `Selection`, such as lvk.");
        }
    }
}
