using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>
/// Places templates at random (Harry, Allen and Sathyaprakash 2009, arXiv:0908.2090): a binary that no template matches becomes
/// one, until hardly any is left. The draws are seeded, so the same settings always give the same bank.
/// </summary>
internal static class BankPlacer
{
    /// <summary>A little under the 3% that is promised, for the error of a <see cref="Sketch"/>.</summary>
    private const double MostMismatch = 0.028;

    /// <summary>Short templates are few and cheap, and they see the furthest, so they are placed closer.</summary>
    private const double ShortMismatch = 0.01;

    /// <summary>A template counts as short up to this <see cref="Sketch.ChirpSeconds"/>, and as long from 2.8 times it.</summary>
    private const double ShortSeconds = 0.15;

    private const int DrawsPerRound = 2000;

    /// <summary>Half of the 1% that may be missed. Rounds end by luck, so the true share is a little higher.</summary>
    private const int MostMissesPerRound = 10;

    /// <summary>Light binaries need far more templates, so masses are drawn evenly, and then evenly in their logs.</summary>
    private static ReadOnlySpan<double> MassSlopes => [0, 1];

    /// <summary>The binaries of the bank, from the shortest to the longest.</summary>
    /// <param name="range">What it covers.</param>
    /// <param name="grid">The noise.</param>
    /// <param name="onRound">Told now and then how many templates there are so far. It may throw, to give up.</param>
    public static Binary[] Place(BinaryRange range, SketchGrid grid, Action<int>? onRound = null)
    {
        var bank = new SketchIndex(grid);
        var random = new SplitMix(SplitMix.Key(0, "bank"));
        foreach (double slope in MassSlopes)
        {
            int before;
            do
            {
                before = bank.Count;
                for (int draw = 0; draw < DrawsPerRound; draw++)
                {
                    Offer(grid.SketchOf(range.Draw(slope, ref random)), bank);
                }

                onRound?.Invoke(bank.Count);
            }
            while (bank.Count - before > MostMissesPerRound);
        }

        return bank.Count > 0
            ? [.. bank.Sketches.Select(sketch => sketch.Binary)]
            : throw new InputException("Binaries as heavy as search.min_mass end below search.low_hz. Lower one of the two.");
    }

    private static void Offer(Sketch sketch, SketchIndex bank)
    {
        float leastMatch =
            (float)(1 - Math.Clamp(ShortMismatch * sketch.ChirpSeconds / ShortSeconds, ShortMismatch, MostMismatch));
        if (sketch.SnrAt1Mpc > 0 && bank.Find(sketch, leastMatch).Match < leastMatch)
        {
            bank.Add(sketch);
        }
    }
}
