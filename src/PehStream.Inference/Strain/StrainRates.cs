using System.Numerics.Tensors;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Inference.Network;

namespace PehStream.Inference.Strain;

/// <summary>The rates of events in strain. The rank already weighs all that is known of an event, so it alone is used.</summary>
internal sealed class StrainRates : IEventRates
{
    /// <summary>Injections are far fewer than slid events, so their density is smoothed by this much in the rank's log.</summary>
    private const double SmoothingLog = 0.2;

    /// <summary>This share of the mergers is spread over all ranks, for those near which no injection fell.</summary>
    private const double EvenShare = 1e-3;

    private readonly double[] _mergerHz;
    private readonly double[] _smoothMergerHz;
    private readonly double[] _variancesHz;
    private readonly double[] _accidentHz = new double[InverseAxis.Bins];
    private readonly double _slidSeconds;

    /// <param name="found">The injections of the slides' live time.</param>
    /// <param name="slides">The accidents.</param>
    /// <param name="signalsOnly">Whether the accidents have been taken out of the events.</param>
    public StrainRates(FoundRanks found, SlideCounts slides, bool signalsOnly)
    {
        double perSecond = slides.LiveSamples > 0 ? 1 / slides.LiveSeconds : 0;
        _mergerHz = Array.ConvertAll(found.VolumeTimes.ToArray(), volumeTime => volumeTime * perSecond);
        _variancesHz = Array.ConvertAll(found.Variances.ToArray(), variance => variance * perSecond * perSecond);
        MergerHz = _mergerHz.Sum();
        _smoothMergerHz = Smoothed(_mergerHz);
        _slidSeconds = signalsOnly ? double.PositiveInfinity : slides.SlidSeconds;
        foreach ((EventCell cell, long count) in slides.Events)
        {
            _accidentHz[cell.RankBin] += count / _slidSeconds;
        }
    }

    public double MergerHz { get; }

    public bool IsFitted(EventCell cell) => true;

    public double MergersAboveHz(double rank) => SumAbove(_mergerHz, rank);

    public double AccidentsAboveHz(double rank) => InverseAxis.SumAbove(_accidentHz, rank);

    public double MergerHzIn(EventCell cell)
    {
        // The least rank can lie on the edge of a bin, which would then have no width.
        double bin = Math.Min(cell.RankBin, InverseAxis.PositionOf(RankRule.LeastRank) - 1);
        return SumAbove(_smoothMergerHz, InverseAxis.At(bin + 1)) - SumAbove(_smoothMergerHz, InverseAxis.At(bin));
    }

    /// <summary>As for pulses, it allows for one more slid event, shaped like the mergers.</summary>
    public double CrossoverR0(EventCell cell) => (_accidentHz[cell.RankBin] / MergerHzIn(cell)) + (1 / (_slidSeconds * MergerHz));

    public double VarianceAbove(IReadOnlyList<(double Level, double Seconds)> exposures)
    {
        double[] secondsFrom = new double[FoundRanks.Bins];
        foreach ((double level, double seconds) in exposures)
        {
            secondsFrom[(int)FoundRanks.PositionOf(level)] += seconds;
        }

        (double variance, double exposedSeconds) = (0, 0);
        for (int bin = 0; bin < FoundRanks.Bins; bin++)
        {
            exposedSeconds += secondsFrom[bin];
            variance += _variancesHz[bin] * exposedSeconds * exposedSeconds;
        }

        return variance;
    }

    private static double SumAbove(double[] bins, double rank)
    {
        double position = FoundRanks.PositionOf(rank);
        int bin = (int)position;
        return bins.Skip(bin).Sum() - ((position - bin) * bins[bin]);
    }

    /// <summary>What would spread beyond either end is folded back, so the total stays.</summary>
    private static double[] Smoothed(double[] bins)
    {
        const double SigmaBins = SmoothingLog / FoundRanks.LogStep;
        const int Reach = (int)(4 * SigmaBins);

        double[] kernel =
            [.. Enumerable.Range(-Reach, (2 * Reach) + 1).Select(step => Math.Exp(-0.5 * Math.Pow(step / SigmaBins, 2)))];
        TensorPrimitives.Multiply(kernel, (1 - EvenShare) / kernel.Sum(), kernel);
        double[] smoothed = [.. Enumerable.Repeat(EvenShare * bins.Sum() / bins.Length, bins.Length)];
        for (int bin = 0; bin < bins.Length; bin++)
        {
            for (int step = -Reach; step <= Reach; step++)
            {
                int target = bin + step;
                int folded = target < 0 ? -target - 1 : Math.Min(target, (2 * bins.Length) - 1 - target);
                smoothed[folded] += bins[bin] * kernel[step + Reach];
            }
        }

        return smoothed;
    }
}
