using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Sky;

/// <summary>The mergers of every population, as a function of the seed and the position in the stream.</summary>
internal sealed class Universe
{
    private readonly MergerStream[] _streams;

    /// <summary>A name, if one is given, picks another universe for the same seed.</summary>
    public Universe(Settings settings, params string[] name)
    {
        ulong KeyOf(Population population) => SplitMix.Key(settings.Seed, [.. name, "population", population.Settings.Name]);
        _streams = Array.ConvertAll(Population.AllOf(settings), population => new MergerStream(KeyOf(population), population));
    }

    /// <summary>One for each population, in the order of the settings.</summary>
    public IReadOnlyList<MergerStream> Streams => _streams;

    public double RateHz => _streams.Sum(stream => stream.RateHz);

    /// <summary>The half-width of the most distant merger's pulse.</summary>
    public double MaxHalfWidthSamples =>
        _streams.Max(stream => stream.Population.HalfWidthSamples(stream.Population.Settings.MaxRedshift));

    /// <summary>Fills an empty list with the mergers that peak in a range, in order.</summary>
    public void Draw(SampleRange range, List<Merger> mergers)
    {
        foreach (MergerStream stream in _streams)
        {
            stream.Draw(range, mergers);
        }

        if (_streams.Length > 1)
        {
            mergers.Sort(static (a, b) => (a.Sample, a.Fraction).CompareTo((b.Sample, b.Fraction)));
        }
    }
}
