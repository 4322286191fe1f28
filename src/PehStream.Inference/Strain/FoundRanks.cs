using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Inference.Strain;

/// <summary>The volume-time of found injections by their rank, in Gpc^3 yr, on bins that are even in the rank's log.</summary>
internal sealed class FoundRanks
{
    public const double LogStep = 0.025;

    /// <summary>The last bin starts at a rank of 40,000, and also holds all above.</summary>
    public const int Bins = 400;

    private readonly double[] _volumeTimes = new double[Bins];
    private readonly double[] _variances = new double[Bins];

    public ReadOnlySpan<double> VolumeTimes => _volumeTimes;

    /// <summary>The sums of the squared weights. Counting the missed injections too would make them a little smaller.</summary>
    public ReadOnlySpan<double> Variances => _variances;

    /// <summary>The position of a rank, counted in bins.</summary>
    public static double PositionOf(double rank) =>
        Math.Min(Bins - 1, Math.Log(Math.Max(1, rank / RankRule.LeastRank)) / LogStep);

    /// <summary>Adds an injection to the ranks of the detectors that were live for it.</summary>
    public static void Add(Dictionary<DetectorSet, FoundRanks> byLive, in FoundInjection injection, double volumeTime)
    {
        FoundRanks ranks = CollectionsMarshal.GetValueRefOrAddDefault(byLive, injection.Live, out _) ??= new FoundRanks();
        int bin = (int)PositionOf(injection.Rank);
        ranks._volumeTimes[bin] += volumeTime;
        ranks._variances[bin] += volumeTime * volumeTime;
    }

    public void ScaleVariances(double factor) => TensorPrimitives.Multiply(_variances, factor, _variances);

    public FoundRanks Copy()
    {
        var copy = new FoundRanks();
        _volumeTimes.CopyTo(copy._volumeTimes, 0);
        _variances.CopyTo(copy._variances, 0);
        return copy;
    }
}
