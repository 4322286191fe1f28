using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;
using PehStream.Core.Randomness;

namespace PehStream.Core.Sky.Binaries;

/// <summary>The masses of black hole pairs at the source, by the Power Law + Peak model of GWTC-3 (arXiv:2111.03634).</summary>
internal static class PowerLawPeak
{
    public const double LowestSolar = 5.08;

    /// <summary>The power law ends sooner, and the peak has nothing left here.</summary>
    public const double HeaviestSolar = 100;

    private const double HeavierPower = -3.4;
    private const double LighterPower = 1.08;
    private const double HighestSolar = 86.85;
    private const double TaperSolar = 4.83;
    private const double PeakShare = 0.04;
    private const double PeakSolar = 33.73;
    private const double PeakWidthSolar = 3.56;

    private static readonly double[] GridSolar = Generate.LinearSpaced(4096, LowestSolar, HeaviestSolar);
    private static readonly double HeavierTotal = Cosmology.CumulativeIntegral(HeavierShape, GridSolar)[^1];

    private static readonly LinearSpline LighterTotalByHeavier =
        LinearSpline.InterpolateSorted(GridSolar, Cosmology.CumulativeIntegral(LighterShape, GridSolar));

    /// <summary>The share of pairs for each square solar mass.</summary>
    public static double Density(double heavierSolar, double lighterSolar)
    {
        if (lighterSolar <= LowestSolar || lighterSolar > heavierSolar || heavierSolar > HeaviestSolar)
        {
            return 0;
        }

        double lighterDensity = LighterShape(lighterSolar) / LighterTotalByHeavier.Interpolate(heavierSolar);
        return HeavierShape(heavierSolar) / HeavierTotal * lighterDensity;
    }

    public static (double HeavierSolar, double LighterSolar) Draw(ref SplitMix random)
    {
        double heavierSolar = DrawHeavier(ref random);
        return (heavierSolar, DrawLighter(heavierSolar, ref random));
    }

    private static double HeavierShape(double massSolar)
    {
        double powerTotal =
            (Math.Pow(HighestSolar, HeavierPower + 1) - Math.Pow(LowestSolar, HeavierPower + 1)) / (HeavierPower + 1);
        double power = massSolar <= HighestSolar ? Math.Pow(massSolar, HeavierPower) / powerTotal : 0;
        return double.Lerp(power, Normal.PDF(PeakSolar, PeakWidthSolar, massSolar), PeakShare) * Taper(massSolar);
    }

    private static double LighterShape(double massSolar) => Math.Pow(massSolar, LighterPower) * Taper(massSolar);

    private static double DrawHeavier(ref SplitMix random)
    {
        while (true)
        {
            double massSolar = random.NextUniform() < PeakShare
                ? PeakSolar + (PeakWidthSolar * random.NextGaussian())
                : DrawPowerLaw(HeavierPower, HighestSolar, ref random);
            if (random.NextUniform() < Taper(massSolar))
            {
                return massSolar;
            }
        }
    }

    private static double DrawLighter(double heavierSolar, ref SplitMix random)
    {
        // The taper only rises, so this is its largest value. Without it, a light pair would take very many tries.
        double ceiling = Taper(heavierSolar);
        while (true)
        {
            double massSolar = DrawPowerLaw(LighterPower, heavierSolar, ref random);
            if (ceiling * random.NextUniform() < Taper(massSolar))
            {
                return massSolar;
            }
        }
    }

    private static double DrawPowerLaw(double power, double highestSolar, ref SplitMix random)
    {
        double low = Math.Pow(LowestSolar, power + 1);
        double high = Math.Pow(highestSolar, power + 1);
        return Math.Pow(low + ((high - low) * random.NextUniform()), 1 / (power + 1));
    }

    private static double Taper(double massSolar)
    {
        double progress = (massSolar - LowestSolar) / TaperSolar;
        return progress switch
        {
            <= 0 => 0,
            >= 1 => 1,
            _ => 1 / (1 + Math.Exp((1 / progress) - (1 / (1 - progress)))),
        };
    }
}
