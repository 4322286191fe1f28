using PehStream.Core.Astrophysics;
using PehStream.Core.Randomness;

namespace PehStream.Core.Simulation;

/// <summary>The mergers of one population.</summary>
internal sealed class MergerSource(ulong seed, string ifo, Population population) : PulseSource(
    SplitMix.Key(seed, ifo, "population", population.Settings.Name), population.Settings.R0 * population.Rate.UniversalHz)
{
    public override double MaxHalfWidthSamples => population.HalfWidthSamples(population.Settings.MaxRedshift);

    public override Pulse Draw(long sample, double fraction, ref SplitMix random)
    {
        double redshift = population.Rate.RedshiftWithin(random.NextUniform() * population.Rate.UniversalHz);
        var origin = new PulseOrigin(redshift, population.Cosmology.LuminosityDistanceMpc(redshift), Antenna.Draw(ref random));
        double amplitudeSigma = population.AmplitudeSigma(origin.LuminosityDistanceMpc, origin.Antenna);
        return new Pulse(sample, fraction, population.Settings.Name, amplitudeSigma, population.HalfWidthSamples(redshift), origin);
    }
}
