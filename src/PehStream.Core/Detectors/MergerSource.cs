using PehStream.Core.Batches;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>The mergers of one population.</summary>
internal sealed class MergerSource(ulong seed, string ifo, Population population) : PulseSource(
    SplitMix.Key(seed, ifo, "population", population.Settings.Name), population.Settings.R0 * population.Rate.UniversalHz)
{
    private const int Intervals = 4096;

    private readonly (double Redshift, double ComovingMpc)[] _quantiles =
    [
        .. Enumerable.Range(0, Intervals + 1)
            .Select(i => population.Rate.RedshiftWithin(Math.Pow((double)i / Intervals, 3) * population.Rate.UniversalHz))
            .Select(z => (z, population.Cosmology.LuminosityDistanceMpc(z) / (1 + z))),
    ];

    public override double MaxHalfWidthSamples => population.HalfWidthSamples(population.Settings.MaxRedshift);

    public override Pulse Draw(long sample, double fraction, ref SplitMix random)
    {
        // The cube root of the share of mergers nearer than z is almost linear in z and in distance.
        double position = Intervals * Math.Cbrt(random.NextUniform());
        int below = Math.Min((int)position, Intervals - 1);
        (double Redshift, double ComovingMpc) near = _quantiles[below], far = _quantiles[below + 1];
        double redshift = near.Redshift + ((position - below) * (far.Redshift - near.Redshift));
        double comovingMpc = near.ComovingMpc + ((position - below) * (far.ComovingMpc - near.ComovingMpc));
        var origin = new PulseOrigin(redshift, (1 + redshift) * comovingMpc, Antenna.Draw(ref random));
        double amplitudeSigma = population.AmplitudeSigma(origin.LuminosityDistanceMpc, origin.Antenna);
        return new Pulse(
            sample, fraction, population.Settings.Name, amplitudeSigma, population.HalfWidthSamples(redshift), origin);
    }
}
