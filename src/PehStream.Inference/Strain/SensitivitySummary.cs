using System.Globalization;

namespace PehStream.Inference.Strain;

/// <summary>The sensitivity behind a rate from strain.</summary>
/// <param name="VolumeTimeGpc3Years">The mergers that give an event at unit r0, under the first star formation model.</param>
/// <param name="RelativeError">The Monte Carlo error of that, as a share of it.</param>
/// <param name="Injections">The found injections that it comes from.</param>
/// <param name="Masses">The mass function, in words.</param>
internal sealed record SensitivitySummary(double VolumeTimeGpc3Years, double RelativeError, int Injections, string Masses)
{
    public string Sentence => string.Create(
        CultureInfo.InvariantCulture,
        $"The sensitive volume-time is {VolumeTimeGpc3Years:G3} Gpc^3 yr, from {Injections:N0} injections that the search found "
            + $"in the same strain. Its error of {100 * RelativeError:F1}% is in the intervals. The masses are {Masses}.");
}
