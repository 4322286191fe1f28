using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Sky.Binaries;

/// <summary>
/// The mergers that strain holds: those of the populations, and those that a user gives. It keeps no state, so any number of
/// threads can use it.
/// </summary>
internal sealed class StrainSky
{
    /// <summary>A few given mergers close together are not a high rate.</summary>
    private const double ShortestSpanSeconds = 3600;

    private readonly Settings _settings;
    private readonly Universe? _universe;
    private readonly Cosmology _cosmology;
    private readonly GivenMerger[] _given;

    public StrainSky(Settings settings, IReadOnlyList<GivenMerger> given, bool withPopulations)
    {
        _settings = settings;
        _universe = withPopulations ? new Universe(settings) : null;
        _cosmology = new Cosmology(settings.Cosmology);
        _given = [.. given.OrderBy(merger => merger.TimeGps)];

        double spanSeconds = _given.Length == 0 ? 0 : _given[^1].TimeGps - _given[0].TimeGps;
        RateHz = (_universe?.RateHz ?? 0) + (_given.Length / Math.Max(ShortestSpanSeconds, spanSeconds));
    }

    /// <summary>The populations' rate, plus that of the given mergers while they last.</summary>
    public double RateHz { get; }

    /// <summary>
    /// The mergers that pass the Earth's centre in a range, in an order of time that no range changes.
    /// </summary>
    public IEnumerable<SkyMerger> In(SampleRange range) =>
        DrawnIn(range).Concat(GivenIn(range)).OrderBy(each => each.Source.TimeGps);

    /// <summary>The last sample at or before a time.</summary>
    public long SampleOf(double gps) => (long)Math.Floor((gps - _settings.StartGps) * SampleClock.RateHz);

    /// <summary>From the start of the run.</summary>
    public double SecondsOf(GivenMerger merger) => merger.TimeGps - _settings.StartGps;

    private IEnumerable<SkyMerger> DrawnIn(SampleRange range)
    {
        // Rounding to a GPS time can carry a merger into the next sample.
        List<Merger> mergers = [];
        _universe?.Draw(new SampleRange(Math.Max(0, range.Start - 1), range.End + 1), mergers);
        return mergers.Select(Complete).Where(merger => range.Contains(SampleOf(merger.Source.TimeGps)));
    }

    private IEnumerable<SkyMerger> GivenIn(SampleRange range)
    {
        int end = GivenBefore(range.End);
        for (int i = GivenBefore(range.Start); i < end; i++)
        {
            yield return new SkyMerger(_given[i], Population: null, _cosmology.RedshiftAt(_given[i].LuminosityDistanceMpc));
        }
    }

    private int GivenBefore(long sample) => Sorted.CountLeading(
        _given, (Sky: this, Sample: sample), static (merger, end) => end.Sky.SampleOf(merger.TimeGps) < end.Sample);

    /// <summary>
    /// Draws what a pulse lacks, from a stream of its own. The strain is then made from the very numbers that the truth table
    /// lists, so a row that is injected again gives the same.
    /// </summary>
    private SkyMerger Complete(Merger merger)
    {
        const int StepsPerSample = 1 << 12;
        PopulationSettings population = merger.Population.Settings;
        ulong moment = (ulong)((merger.Sample * StepsPerSample) + (long)(merger.Fraction * StepsPerSample));
        var random = new SplitMix(SplitMix.At(SplitMix.Key(_settings.Seed, "binary", population.Name), moment));

        double gps = _settings.ToGps(merger.Sample + merger.Fraction);
        var position = SkyPosition.Of(merger.Orientation);
        var source = new GivenMerger
        {
            TimeGps = gps,
            LuminosityDistanceMpc = merger.LuminosityDistanceMpc,
            RightAscensionRadians = position.RightAscensionRadians(gps),
            DeclinationRadians = position.DeclinationRadians,
            PsiRadians = position.PsiRadians,
            InclinationRadians = Math.Acos((2 * random.NextUniform()) - 1),
            PhaseRadians = Math.Tau * random.NextUniform(),
            Binary = BinaryDraw.Next(population, merger.Redshift, ref random),
        };
        return new SkyMerger(source, population.Name, merger.Redshift);
    }
}
