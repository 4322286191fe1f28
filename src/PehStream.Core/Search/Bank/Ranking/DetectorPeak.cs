using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>A peak, with its detector's place in the network.</summary>
internal readonly record struct DetectorPeak(int Detector, SnrPeak Peak)
{
    public double Seconds => Peak.Seconds;
}
