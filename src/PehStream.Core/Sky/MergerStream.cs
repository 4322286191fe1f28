using PehStream.Core.Randomness;

namespace PehStream.Core.Sky;

/// <summary>The mergers of one population.</summary>
internal sealed class MergerStream(ulong key, Population population)
    : PoissonStream<Merger>(key, population.Settings.R0 * population.Rate.UniversalHz)
{
    private const int Intervals = 4096;

    // The cube root of the share of mergers nearer than z is almost linear in z and in distance, so the table is even in it.
    private readonly Quantile[] _quantiles =
        [.. Enumerable.Range(0, Intervals + 1).Select(i => QuantileAt(population, Math.Pow((double)i / Intervals, 3)))];

    public Population Population => population;

    protected override Merger DrawAt(long sample, double fraction, ref SplitMix random)
    {
        double position = Intervals * Math.Cbrt(random.NextUniform());
        int below = Math.Min((int)position, Intervals - 1);
        double part = position - below;
        Quantile near = _quantiles[below];
        Quantile far = _quantiles[below + 1];

        double redshift = near.Redshift + (part * (far.Redshift - near.Redshift));
        double comovingMpc = near.ComovingMpc + (part * (far.ComovingMpc - near.ComovingMpc));
        return new Merger(sample, fraction, population, redshift, (1 + redshift) * comovingMpc, Orientation.Draw(ref random));
    }

    private static Quantile QuantileAt(Population population, double shareNearer)
    {
        double redshift = population.Rate.RedshiftWithin(shareNearer * population.Rate.UniversalHz);
        return new Quantile(redshift, population.Cosmology.LuminosityDistanceMpc(redshift) / (1 + redshift));
    }

    private readonly record struct Quantile(double Redshift, double ComovingMpc);
}
