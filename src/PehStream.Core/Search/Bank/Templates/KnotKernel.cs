using System.Runtime.CompilerServices;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>Fills in a spectrum between its knots: the amplitude along a line, and the phase along a cubic.</summary>
internal static class KnotKernel<T>
    where T : struct, ILanes<T>
{
    /// <summary>A float of this size has no fraction, so adding it rounds.</summary>
    private const float Rounder = 3 << 22;

    private static ReadOnlySpan<float> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    public static void Render(ReadOnlySpan<Knot> knots, int blockSeconds, ComplexSeries conjugate)
    {
        int BinFrom(double hz) => Math.Min(conjugate.Length, (int)Math.Ceiling(hz * blockSeconds));

        int bin = BinFrom(knots[0].Hz);
        conjugate.Clear(..bin);
        for (int i = 1; i < knots.Length; i++)
        {
            int endBin = BinFrom(knots[i].Hz);
            RenderBetween(knots[i - 1], knots[i], blockSeconds, (bin, endBin), conjugate);
            bin = endBin;
        }

        conjugate.Clear(bin..);
    }

    /// <summary>The last vector runs over the end, into bins that are written next or are spare.</summary>
    private static void RenderBetween(
        in Knot low, in Knot high, int blockSeconds, (int First, int End) bins, ComplexSeries conjugate)
    {
        double widthHz = high.Hz - low.Hz;
        double rise = high.Turns - low.Turns;
        double lowSlope = low.Seconds * widthHz;
        double highSlope = high.Seconds * widthHz;
        T constant = T.Of((float)(low.Turns - Math.Floor(low.Turns)));
        T linear = T.Of((float)lowSlope);
        T square = T.Of((float)((3 * rise) - (2 * lowSlope) - highSlope));
        T cube = T.Of((float)(lowSlope + highSlope - (2 * rise)));
        T lowAmplitude = T.Of(low.Amplitude);
        T amplitudeRise = T.Of(high.Amplitude - low.Amplitude);

        double sharePerBin = 1 / (widthHz * blockSeconds);
        T firstShare = T.Of((float)((bins.First - (low.Hz * blockSeconds)) * sharePerBin));
        T shareStep = T.Of((float)sharePerBin);
        T steps = T.Load(in LaneNumbers[0], 0);
        ref float real = ref conjugate.FirstReal;
        ref float imaginary = ref conjugate.FirstImaginary;
        for (nint bin = bins.First; bin < bins.End; bin += T.Count)
        {
            T share = firstShare + (steps * shareStep);
            T turns = constant + (share * (linear + (share * (square + (share * cube)))));
            FromPolar(lowAmplitude + (share * amplitudeRise), turns).Store(ref real, ref imaginary, bin);
            steps += T.Of(T.Count);
        }
    }

    /// <summary>Taylor's series gives half the angle to five digits, and squaring doubles it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexVector<T> FromPolar(T amplitude, T turns)
    {
        T half = (turns - (turns + T.Of(Rounder) - T.Of(Rounder))) * T.Of(MathF.PI);
        T squared = half * half;
        T sine = T.Of(1f / 120) + (squared * (T.Of(-1f / 5040) + (squared * T.Of(1f / 362880))));
        sine = half * (T.Of(1) + (squared * (T.Of(-1f / 6) + (squared * sine))));

        // The last term is a little under 1/8!, which makes up for the terms that are left out.
        T cosine = T.Of(1f / 24) + (squared * (T.Of(-1f / 720) + (squared * T.Of(1f / 41400))));
        cosine = T.Of(1) + (squared * (T.Of(-0.5f) + (squared * cosine)));
        return new ComplexVector<T>(amplitude * ((cosine * cosine) - (sine * sine)), amplitude * (sine + sine) * cosine);
    }
}
