using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>
/// Ranks peaks of one template in two or more detectors, by the log of how much more often mergers give them than noise does.
/// Real and slid events both use this.
/// </summary>
internal sealed class RankRule
{
    /// <summary>Events from this rank up are kept. Gaussian noise gives a few hundred a day.</summary>
    public const double LeastRank = 2;

    /// <summary>Sets the zero of the rank.</summary>
    private const double Offset = 4;

    /// <summary>
    /// One detector's evidence counts in full up to this, or up to the other's. So a glitch beside faint noise cannot outrank a
    /// merger that both have heard.
    /// </summary>
    private const double MostLoneEvidence = 20;

    private readonly ArrivalTable?[][] _tables;
    private readonly float[] _logPriors;

    public RankRule(string[] ifos, TemplateBank bank)
    {
        Site[] sites = Array.ConvertAll(ifos, Site.Of);
        _tables = [.. sites.Select(
            (first, i) => sites.Select((second, j) => i < j ? new ArrivalTable(first, second) : null).ToArray())];
        _logPriors = [.. bank.Priors.Select(prior => MathF.Log(prior))];
    }

    public int Detectors => _tables.Length;

    public int Templates => _logPriors.Length;

    public double WindowSeconds(int detector, int other) => TableOf(detector, other).WindowSeconds;

    /// <summary>The evidence that a peak needs of a partner to reach a rank, if all else is as good as it can be.</summary>
    public double EvidenceNeeded(in DetectorPeak peak, int other, double rank) =>
        rank - Offset - _logPriors[peak.Peak.Template] - TableOf(peak.Detector, other).MostLogDensity - peak.Peak.Evidence;

    /// <param name="first">One peak.</param>
    /// <param name="second">One in another detector.</param>
    /// <param name="laterSeconds">How much later the second is, once it has been slid.</param>
    public double OfPair(in DetectorPeak first, in DetectorPeak second, double laterSeconds)
    {
        double fainter = Math.Min(first.Peak.Evidence, second.Peak.Evidence);
        double louder = Math.Max(first.Peak.Evidence, second.Peak.Evidence);
        double cap = Math.Max(MostLoneEvidence, fainter);
        double evidence = fainter + (louder > cap ? cap + Math.Log(1 + louder - cap) : louder);

        // A pair with one poor detector hears a smaller volume.
        double logVolume = -1.5 * Math.Abs(first.Peak.LogSigma - second.Peak.LogSigma);
        return Offset + _logPriors[first.Peak.Template] + evidence + logVolume + LogDensity(first, second, laterSeconds);
    }

    /// <summary>
    /// What a further detector's peak says, given the louder of a pair. Below zero, noise is the likelier cause.
    /// </summary>
    public double OfFurther(in DetectorPeak louder, in DetectorPeak further, double laterSeconds) =>
        Math.Min(further.Peak.Evidence, MostLoneEvidence) + (1.5 * Math.Log(further.Peak.Snr))
        + LogDensity(louder, further, laterSeconds);

    private ArrivalTable TableOf(int detector, int other) => _tables[Math.Min(detector, other)][Math.Max(detector, other)]!;

    private float LogDensity(in DetectorPeak first, in DetectorPeak second, double laterSeconds) =>
        first.Detector < second.Detector
            ? TableOf(first.Detector, second.Detector).LogDensity(first.Peak, second.Peak, laterSeconds)
            : TableOf(first.Detector, second.Detector).LogDensity(second.Peak, first.Peak, -laterSeconds);
}
