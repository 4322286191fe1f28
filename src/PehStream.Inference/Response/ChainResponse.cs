using System.Collections.Concurrent;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Inference.Response;

/// <summary>
/// What a run's gate and filter make of noise and of a population, measured by running them. It depends on no seed and no
/// r0, and on no star formation model, since those only reweight it.
/// </summary>
internal sealed class ChainResponse
{
    /// <summary>Below this SNR most slices hold a trigger, which hides the others and says nothing of the rate.</summary>
    public const double LowestSnr = 3.6;

    /// <summary>Enough for an error in r0 of a tenth of the scatter of 120 days.</summary>
    private const int NoiseDraws = 400_000;
    private const int PulseDraws = 1_200_000;
    private const int NoiseParts = 8;

    private readonly SearchSettings _search;
    private readonly double _effort;
    private readonly ParallelOptions _parallel;

    /// <summary>The share of the triggers in each bin of SNR that no louder false alarm hides.</summary>
    private readonly double[] _survival;
    private readonly ScoreLift _lift;
    private readonly ConcurrentDictionary<(StarFormation, bool), TriggerRates> _signals = new();

    /// <summary>Measures the response. An effort below 1 is quicker and rougher.</summary>
    public ChainResponse(Settings settings, int threads, double effort = 1)
    {
        _search = settings.Search;
        _effort = effort;
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        ThrowIfCustom(_search);
        SnrAxis = AxisFor(_search);
        Population = new Population(settings.Populations[0] with { R0 = 1 }, new Cosmology(settings.Cosmology));
        DeadSeconds = Math.Max(SampleClock.ToSeconds(SampleClock.SliceSamples), 2 * _search.ClusterSeconds);

        NoiseTriggers = MeasureNoise();
        _survival = Survival();
        Noise = Rates(NoiseTriggers, _survival, evolution: _ => 1, matchedOnly: false);

        PulseClass[] mergers = PulseClass.Of(Population);
        MergerTriggers = Measure(mergers);
        _lift = new ScoreLift(mergers, Population, _search);
    }

    /// <summary>Its origin is the SNR above which this response holds.</summary>
    public Axis SnrAxis { get; }

    /// <summary>The first population of the settings, at unit r0.</summary>
    public Population Population { get; }

    /// <summary>The time in which a trigger hides a quieter one.</summary>
    public double DeadSeconds { get; }

    public TriggerRates Noise { get; }

    public IReadOnlyList<DrawSet> NoiseTriggers { get; }

    public IReadOnlyList<DrawSet> MergerTriggers { get; }

    public static Axis AxisFor(SearchSettings search) => Axis.Snr(Math.Max(search.ThresholdSnr, LowestSnr));

    public static void ThrowIfCustom(SearchSettings search)
    {
        if (search.Filter == FilterKind.Custom)
        {
            throw new InputException(
                "These triggers come from a custom filter, whose response PehStream cannot measure. Export them, "
                    + "and fit them yourself.");
        }
    }

    /// <summary>The triggers that mergers add at unit r0, or those that are matched to one.</summary>
    public TriggerRates Signal(StarFormation model, bool matchedOnly = false) =>
        _signals.GetOrAdd((model, matchedOnly), _ => Signal(EvolutionOf(model), matchedOnly));

    public TriggerRates Signal(Func<double, double> evolution, bool matchedOnly) =>
        Rates(MergerTriggers, _survival, evolution, matchedOnly);

    /// <summary>The mean score that mergers add to every window, at unit r0.</summary>
    public double LiftPerR0(StarFormation model) => _lift.PerR0(EvolutionOf(model));

    /// <summary>Shares the draws among the classes by their worth.</summary>
    public DrawSet[] Measure(PulseClass[] classes)
    {
        PulseSampler[] samplers = InParallel(classes.Length, i => new PulseSampler(_search, SnrAxis, classes[i]));
        double totalWorth = Math.Max(double.Epsilon, samplers.Sum(sampler => sampler.Worth));
        double drawsPerWorth = _effort * PulseDraws / totalWorth;
        return InParallel(classes.Length, i =>
        {
            ResponseDraw[] draws = samplers[i].Sample(drawsPerWorth * samplers[i].Worth, $"pulses {i}");
            return new DrawSet(classes[i].Redshift, draws);
        });
    }

    private DrawSet[] MeasureNoise()
    {
        int draws = SnippetSearch.Affordable(_search, NoiseSampler.Windows(_search), _effort * NoiseDraws);
        return InParallel(NoiseParts, part =>
            new DrawSet(Redshift: 0, NoiseSampler.Sample(_search, SnrAxis, draws, part, NoiseParts)));
    }

    /// <summary>A slice yields one trigger, so each is lost if a louder false alarm shares its slice.</summary>
    private double[] Survival()
    {
        double[] noneHidden = [.. Enumerable.Repeat(1.0, SnrAxis.Bins)];
        Spectrum falseAlarms = Rates(NoiseTriggers, noneHidden, evolution: _ => 1, matchedOnly: false).BySnr;
        double[] survival = new double[SnrAxis.Bins];
        for (int bin = 0; bin < survival.Length; bin++)
        {
            double louderHz = falseAlarms.AboveHz(SnrAxis.At(bin + 0.5));
            survival[bin] = Math.Exp(-DeadSeconds * louderHz);
        }

        return survival;
    }

    private Func<double, double> EvolutionOf(StarFormation model) =>
        Evolution.Of(model, Population.Settings.DelayGyr, Population.Cosmology);

    private TriggerRates Rates(IReadOnlyList<DrawSet> sets, double[] survival, Func<double, double> evolution, bool matchedOnly)
    {
        double[] bySnr = new double[SnrAxis.Bins];
        double[] byAmplitude = new double[Axis.Amplitude.Bins];
        foreach (DrawSet set in sets)
        {
            double weight = evolution(set.Redshift);
            foreach (ResponseDraw draw in set.Draws)
            {
                double drawHz = matchedOnly ? draw.MatchedHz : draw.Hz;
                double hz = weight * survival[draw.SnrBin] * drawHz;
                bySnr[draw.SnrBin] += hz;
                byAmplitude[draw.AmplitudeBin] += hz;
            }
        }

        return new TriggerRates(new Spectrum(SnrAxis, bySnr), new Spectrum(Axis.Amplitude, byAmplitude));
    }

    private T[] InParallel<T>(int count, Func<int, T> make)
    {
        var results = new T[count];
        Partitioner<int> oneAtATime = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, _parallel, i => results[i] = make(i));
        return results;
    }
}
