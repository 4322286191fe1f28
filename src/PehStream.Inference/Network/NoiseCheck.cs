using System.Globalization;
using MathNet.Numerics;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>
/// Noise alone gives each detector a known number of triggers that coincide with nothing, and glitches only add to them. Far
/// fewer mean that its samples are not what the fit takes them for.
/// </summary>
internal static class NoiseCheck
{
    /// <summary>Mergers and glitches hide some noise triggers, so only a count below this share is suspect.</summary>
    private const double LeastShare = 0.5;

    private const double Unlikely = 1e-4;

    /// <summary>The rate is that of noise triggers before they hide each other.</summary>
    public static IEnumerable<string> Warnings(Observation.OfEvents run, double noiseHz)
    {
        double hiddenSeconds = DeadTime.HiddenSeconds(run.Settings.Search);
        double shownHz = (1 - Math.Exp(-noiseHz * hiddenSeconds)) / hiddenSeconds;
        foreach ((int detector, string ifo) in run.Settings.Ifos.Index())
        {
            SlideCounts[] slides =
                [.. run.Background.Combinations.Where(each => each.Live.Contains(detector)).Select(each => each.Counts)];
            double expected = shownHz * slides.Sum(counts => counts.LiveSeconds);
            long triggers = slides.Sum(each => each.Triggers.Where(bin => bin.Key.Detector == detector).Sum(bin => bin.Value));
            long inEvents = run.Events.Count(each => each.Arrivals.Any(arrival => arrival.Ifo == ifo));
            long alone = Math.Max(0, triggers - inEvents);
            if (alone < LeastShare * expected && SpecialFunctions.GammaUpperRegularized(alone + 1, expected) < Unlikely)
            {
                yield return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{ifo} has {alone} triggers outside events, where white noise gives {expected:F0}. "
                        + $"Its samples may be flat, not in units of sigma, or another detector's. The rate is then wrong.");
            }
        }
    }
}
