using System.Numerics;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>How a span of time is cut into overlapping blocks for the templates of about one length.</summary>
/// <param name="BlockSeconds">The length of each block, which is a power of two.</param>
/// <param name="Blocks">How many there are.</param>
/// <param name="TailSeconds">The end of each block, which the templates' ends need and so gives no SNR.</param>
internal readonly record struct BlockLayout(int BlockSeconds, int Blocks, double TailSeconds)
{
    /// <summary>Whitening and the edges of the band spread a template by this much at each end.</summary>
    public const double PadSeconds = 0.375;

    private const int ShortestSeconds = 8;

    /// <summary>Each layout needs spectra of its own, so the templates' lengths are rounded up to powers of this.</summary>
    private const double LengthRatio = 1.5;

    /// <summary>What a sample of the transform costs more for each doubling of its length.</summary>
    private const double CostPerDoubling = 0.1;

    /// <summary>The layout in which a template is filtered soonest.</summary>
    public static BlockLayout For(Template template, double spanSeconds)
    {
        double leadSeconds = LeadSecondsOf(template);
        double tailSeconds = template.TailSeconds + PadSeconds;
        int shortest = Math.Max(ShortestSeconds, (int)BitOperations.RoundUpToPowerOf2((uint)(leadSeconds + tailSeconds + 2)));
        return Enumerable.Range(0, 5)
            .Select(doublings => shortest << doublings)
            .Select(seconds => new BlockLayout(
                seconds, (int)Math.Ceiling(spanSeconds / (seconds - leadSeconds - tailSeconds)), tailSeconds))
            .MinBy(layout => layout.Cost);
    }

    /// <summary>Working out the template's spectrum costs about as much as one more block.</summary>
    private double Cost => (Blocks + 1.0) * BlockSeconds * (1 + (CostPerDoubling * Math.Log2(BlockSeconds / ShortestSeconds)));

    private static double LeadSecondsOf(Template template) =>
        Math.Pow(LengthRatio, Math.Ceiling(Math.Log(Math.Max(0.6, template.LeadSeconds + PadSeconds), LengthRatio)));
}
