using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Selection;

/// <summary>
/// Draws every merger of the universe one by one, and keeps each by its own chance of detection. It shares no integral with
/// the fit.
/// </summary>
internal sealed class MadeCatalogs(double maxRedshift, double kappa = 2.9)
{
    private static readonly Cosmology Cosmology = new(LvkSelection.Defaults.Cosmology);

    /// <summary>Drawing masses is slow, so mergers pick theirs from these.</summary>
    private static readonly (double, double)[] Pairs = DrawPairs(400_000);

    private readonly MergerRate _rate = new(Cosmology, redshift => Math.Pow(1 + redshift, kappa), maxRedshift);

    public string[] Overrides => [FormattableString.Invariant($"population.bbh.max_redshift={maxRedshift}")];

    public List<CatalogEvent> Draw(double r0, ulong seed)
    {
        var random = new SplitMix(SplitMix.Key(seed, "catalog"));
        List<CatalogEvent> events = [];
        foreach (ObservingRun run in LvkSelection.Function.Runs)
        {
            double mergers = r0 * _rate.UniversalHz * run.Seconds;
            for (double part = random.NextExponential() / mergers; part < 1; part += random.NextExponential() / mergers)
            {
                double redshift = _rate.RedshiftWithin(random.NextUniform() * _rate.UniversalHz);
                double distanceMpc = Cosmology.LuminosityDistanceMpc(redshift);
                (double heavier, double lighter) = Pairs[random.NextBits() % (ulong)Pairs.Length];
                var fit = (DetectionFit)run.Sensitivity;
                if (random.NextUniform() < fit.Chance((1 + redshift) * heavier, (1 + redshift) * lighter, distanceMpc))
                {
                    events.Add(new CatalogEvent(run.Span.StartGps + (part * run.Span.Seconds), distanceMpc));
                }
            }
        }

        return events;
    }

    private static (double, double)[] DrawPairs(int count)
    {
        var random = new SplitMix(7);
        return [.. Enumerable.Range(0, count).Select(_ => PowerLawPeak.Draw(ref random))];
    }
}
