using PehStream.Core.Batches;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank;

/// <summary>What the bank found in one chunk of one detector's strain. Nothing changes it afterwards.</summary>
/// <param name="Range">The samples of the stream that it answers for.</param>
/// <param name="Strain">The whitened and gated strain of that range, and of its margins.</param>
/// <param name="Peaks">Those of all templates, in the order of time.</param>
/// <param name="RangeMpc">How far the detector then heard two neutron stars.</param>
/// <param name="Ungated">The strain before the gate, to which injections are added.</param>
/// <param name="Counts">How noisy each template was.</param>
internal sealed record SearchedChunk(
    SampleRange Range, WhitenedStrain Strain, SnrPeak[] Peaks, double RangeMpc, WhitenedStrain Ungated, PeakCounts Counts)
    : IChunk
{
    public static SearchedChunk[] AllOf(DetectorChannel channel) => [.. channel.Chunks.Cast<SearchedChunk>()];

    public ReadOnlyMemory<SnrPeak> PeaksIn(SampleRange range) => Peaks.AsMemory(CountBefore(range.Start)..CountBefore(range.End));

    private int CountBefore(long sample) =>
        Sorted.CountLeading(Peaks, SampleClock.ToSeconds(sample), static (peak, seconds) => peak.Seconds < seconds);
}
