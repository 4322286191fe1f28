namespace PehStream.Core.Search.Window;

/// <summary>A filter's large weights as whole numbers, small enough that a weighted sum of bytes fits in 16 bits.</summary>
/// <param name="FirstTap">The place in the window of the first weight that is kept.</param>
/// <param name="Taps">The weights that are kept, times the scale.</param>
/// <param name="Scale">What a weight of 1 would become.</param>
/// <param name="Error">The summed size of all differences from the true weights, those that are left out included.</param>
internal sealed record ByteWeights(int FirstTap, sbyte[] Taps, double Scale, double Error)
{
    /// <summary>Small weights are left out up to this error, which costs about 0.5 sigma in noise.</summary>
    private const double MostTrimmedError = 0.14;

    /// <summary>Two such taps times two unsigned bytes fit in 16 bits.</summary>
    private const int LargestTap = 64;

    /// <summary>Taps whose sizes add up to this, times signed bytes, fit in 16 bits.</summary>
    private const int MostTapSum = 256;

    /// <summary>Rounding alone would spoil more taps than this.</summary>
    private const int MostTaps = 129;

    /// <summary>The fewest taps that keep the error small, or else as many as can be kept.</summary>
    public static ByteWeights Of(double[] weights)
    {
        int first = 0;
        int end = weights.Length;
        ByteWeights? best = null;
        while (end > first)
        {
            // An odd number of taps costs no more than the even number below it.
            int taps = end - first;
            if (taps <= MostTaps && (best is null || taps % 2 == 1))
            {
                ByteWeights rounded = Rounded(weights, first, end);
                best = best is null || rounded.Error <= MostTrimmedError ? rounded : best;
            }

            (first, end) = Math.Abs(weights[first]) < Math.Abs(weights[end - 1]) ? (first + 1, end) : (first, end - 1);
        }

        return best ?? throw new ArgumentException("There are no weights.", nameof(weights));
    }

    private static ByteWeights Rounded(double[] weights, int first, int end)
    {
        double[] kept = weights[first..end];
        double scale = Math.Min(LargestTap / kept.Max(Math.Abs), MostTapSum / kept.Sum(Math.Abs));
        while (kept.Sum(weight => Math.Abs(Math.Round(scale * weight))) > MostTapSum)
        {
            scale *= 0.98;
        }

        sbyte[] taps = Array.ConvertAll(kept, weight => (sbyte)Math.Round(scale * weight));
        double leftOut = weights[..first].Concat(weights[end..]).Sum(Math.Abs);
        double rounding = kept.Zip(taps, (weight, tap) => Math.Abs(weight - (tap / scale))).Sum();
        return new ByteWeights(first, taps, scale, leftOut + rounding);
    }
}
