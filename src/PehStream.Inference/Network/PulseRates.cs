using PehStream.Core.Results;
using PehStream.Inference.Response;

namespace PehStream.Inference.Network;

/// <summary>The rates of the events of pulses, in each cell of rank and balance.</summary>
internal sealed class PulseRates : IEventRates
{
    /// <summary>As for one detector, the fits leave out ranks so low that most slices hold a trigger.</summary>
    public const int FittedBins = (int)(InverseAxis.Bins / ChainResponse.LowestSnr);

    /// <summary>Keeps a quotient finite where no injection fell.</summary>
    private const double LeastShareOfMergers = 1e-9;

    private readonly double[] _mergerHz;
    private readonly double[] _accidentHz = new double[EventCell.Count];
    private readonly double[] _mergersAboveHz;
    private readonly double[] _accidentsAboveHz;
    private readonly double _slidSeconds;

    /// <param name="mergerHz">At unit r0.</param>
    /// <param name="slides">Null for events that are known to be mergers.</param>
    public PulseRates(double[] mergerHz, SlideCounts? slides)
    {
        _mergerHz = mergerHz;
        _slidSeconds = slides?.SlidSeconds ?? double.PositiveInfinity;
        foreach ((EventCell cell, long count) in slides?.Events ?? [])
        {
            _accidentHz[cell.Index] = count / _slidSeconds;
        }

        _mergersAboveHz = SumsAboveEdges(_mergerHz);
        _accidentsAboveHz = SumsAboveEdges(_accidentHz);
    }

    /// <summary>Of all that the fits use, at unit r0.</summary>
    public double MergerHz => _mergersAboveHz[^1];

    public bool IsFitted(EventCell cell) => cell.RankBin < FittedBins;

    /// <summary>At unit r0.</summary>
    public double MergersAboveHz(double rank) => Interpolate(_mergersAboveHz, rank);

    public double AccidentsAboveHz(double rank) => Interpolate(_accidentsAboveHz, rank);

    /// <summary>At unit r0.</summary>
    public double MergerHzIn(EventCell cell) => Math.Max(LeastShareOfMergers * MergerHz, _mergerHz[cell.Index]);

    /// <summary>
    /// The r0 at which an event is as likely a merger as an accident. Like a false-alarm rate it allows for one more slid
    /// event, here shaped like the mergers, so that a cell which the slides left empty proves no more than they can.
    /// </summary>
    public double CrossoverR0(EventCell cell) => (_accidentHz[cell.Index] / MergerHzIn(cell)) + (1 / (_slidSeconds * MergerHz));

    /// <summary>The response has so many injections that their error does not matter.</summary>
    public double VarianceAbove(IReadOnlyList<(double Level, double Seconds)> exposures) => 0;

    private static double[] SumsAboveEdges(double[] cells)
    {
        double[] sums = new double[FittedBins + 1];
        for (int bin = 0; bin < FittedBins; bin++)
        {
            sums[bin + 1] = sums[bin] + cells[(bin * EventCell.Balances)..((bin + 1) * EventCell.Balances)].Sum();
        }

        return sums;
    }

    /// <summary>The axis is even in distance, so the cube root of a count is nearly a straight line on it.</summary>
    private static double Interpolate(double[] sumsAboveEdges, double rank)
    {
        double position = Math.Min(FittedBins, InverseAxis.PositionOf(rank));
        int bin = Math.Min(FittedBins - 1, (int)position);
        double root = double.Lerp(Math.Cbrt(sumsAboveEdges[bin]), Math.Cbrt(sumsAboveEdges[bin + 1]), position - bin);
        return root * root * root;
    }
}
