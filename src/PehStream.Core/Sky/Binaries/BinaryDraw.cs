using MathNet.Numerics.Distributions;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Sky.Binaries;

/// <summary>Draws the masses and spins of a population's mergers.</summary>
internal static class BinaryDraw
{
    /// <summary>The mass-weighted mean of the two spins has about this mean and deviation in GWTC-3.</summary>
    private const double EffectiveSpinMean = 0.06;
    private const double EffectiveSpinDeviation = 0.12;

    public static Binary Next(PopulationSettings population, double redshift, ref SplitMix random)
    {
        (double mass1Solar, double mass2Solar) = new MassFunction(population).Draw(ref random);
        return WithSpins(mass1Solar, mass2Solar, population, redshift, ref random);
    }

    /// <summary>Gives spins to two masses at the source, and redshifts them.</summary>
    public static Binary WithSpins(
        double mass1Solar, double mass2Solar, PopulationSettings population, double redshift, ref SplitMix random)
    {
        // Two independent spins partly cancel, so each must spread further than their weighted mean.
        double deviation = EffectiveSpinDeviation * (mass1Solar + mass2Solar) / double.Hypot(mass1Solar, mass2Solar);
        double spin1z = Spin(deviation, population.MaxSpin, ref random);
        double spin2z = Spin(deviation, population.MaxSpin, ref random);
        return new Binary((1 + redshift) * mass1Solar, (1 + redshift) * mass2Solar, spin1z, spin2z).HeavierFirst();
    }

    /// <summary>A Gaussian cut off at the largest spin. Inverting it takes one draw, however narrow the cut.</summary>
    private static double Spin(double deviation, double maxSpin, ref SplitMix random)
    {
        double low = Normal.CDF(EffectiveSpinMean, deviation, -maxSpin);
        double high = Normal.CDF(EffectiveSpinMean, deviation, maxSpin);
        double spin = Normal.InvCDF(EffectiveSpinMean, deviation, low + ((high - low) * random.NextUniform()));
        return maxSpin == 0 ? 0 : Math.Clamp(spin, -maxSpin, maxSpin);
    }
}
