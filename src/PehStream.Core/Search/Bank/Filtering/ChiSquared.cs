using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>
/// Allen's test (2005, arXiv:gr-qc/0405045): a true signal's SNR comes from all frequencies as its template's does, and a
/// glitch's does not. It works out the SNR at one time again, band by band.
/// </summary>
internal static class ChiSquared
{
    public const int Bands = 16;

    private const int RowBins = TemplateSpectrum.RowBins;

    /// <summary>The SNR, lowered if the reduced chi-squared is above 1 (Babak et al. 2013, arXiv:1208.3491).</summary>
    public static double Reweighted(double snr, double reduced) =>
        reduced > 1 ? snr * Math.Pow((1 + (reduced * reduced * reduced)) / 2, -1.0 / 6) : snr;

    /// <param name="block">The spectrum of the strain.</param>
    /// <param name="template">The template.</param>
    /// <param name="seconds">The time from the start of the block.</param>
    /// <param name="startHz">The template is left out below this.</param>
    /// <returns>The complex SNR, and the chi-squared for each degree of freedom. Both are zero if nothing is left.</returns>
    public static (Complex Snr, double Reduced) Test(
        ComplexSeries block, TemplateSpectrum template, double seconds, double startHz)
    {
        ReadOnlySpan<double> varianceBefore = template.VarianceBeforeRow;
        int row = Math.Min((int)(startHz * template.BlockSeconds / RowBins), varianceBefore.Length - 1);
        double skipped = varianceBefore[row];
        double variance = varianceBefore[^1] - skipped;
        if (variance <= 0)
        {
            return (0, 0);
        }

        double radiansPerBin = Math.Tau * seconds / template.BlockSeconds;
        var turns = new RowTurns(radiansPerBin);
        (Complex sum, double power, int bands) = (0, 0, 0);
        for (int band = 1; band <= Bands; band++)
        {
            // Bands are whole rows, so their shares are not quite equal, and each is weighed by its own.
            int endRow = band == Bands
                ? varianceBefore.Length - 1
                : FirstAtLeast(varianceBefore, skipped + (variance * band / Bands));
            double share = endRow > row ? varianceBefore[endRow] - varianceBefore[row] : 0;
            if (share > 0)
            {
                Complex part = SumOfRows(block, template.Conjugate, row, endRow, turns)
                    * Complex.FromPolarCoordinates(1, radiansPerBin * row * RowBins);
                (sum, power, bands, row) = (sum + part, power + (part.MagnitudeSquared() / share), bands + 1, endRow);
            }
        }

        Complex snr = sum / Math.Sqrt(variance);
        return (snr, bands > 1 ? Math.Max(0, power - snr.MagnitudeSquared()) / (2 * (bands - 1)) : 1);
    }

    private static int FirstAtLeast(ReadOnlySpan<double> rising, double value)
    {
        int found = rising.BinarySearch(value);
        return Math.Min(found < 0 ? ~found : found, rising.Length - 1);
    }

    /// <summary>By Horner's rule, from the last row down, with each lane turned into place at the end.</summary>
    private static Complex SumOfRows(ComplexSeries block, ComplexSeries conjugate, int firstRow, int endRow, in RowTurns turns)
    {
        ref float blockReal = ref block.FirstReal;
        ref float blockImaginary = ref block.FirstImaginary;
        ref float real = ref conjugate.FirstReal;
        ref float imaginary = ref conjugate.FirstImaginary;
        ComplexVector<Lanes256> perRow = turns.PerRow;
        ComplexVector<Lanes256> sum = default;
        for (nint bin = (endRow - 1) * RowBins; bin >= firstRow * RowBins; bin -= RowBins)
        {
            sum = (sum * perRow) + (ComplexVector<Lanes256>.Load(ref blockReal, ref blockImaginary, bin)
                * ComplexVector<Lanes256>.Load(ref real, ref imaginary, bin));
        }

        sum *= turns.OfLanes;
        return new Complex(Total(sum.Real), Total(sum.Imaginary));
    }

    private static float Total(Lanes256 lanes) => FixedOrder.Total(Unsafe.BitCast<Lanes256, Vector256<float>>(lanes));

    /// <summary>How the phase of one time turns from one row to the next, and along a row.</summary>
    private readonly struct RowTurns
    {
        public readonly ComplexVector<Lanes256> PerRow;
        public readonly ComplexVector<Lanes256> OfLanes;

        public RowTurns(double radiansPerBin)
        {
            Span<float> real = stackalloc float[RowBins];
            Span<float> imaginary = stackalloc float[RowBins];
            var step = Complex.FromPolarCoordinates(1, radiansPerBin);
            Complex turn = 1;
            for (int lane = 0; lane < RowBins; lane++, turn *= step)
            {
                (real[lane], imaginary[lane]) = ((float)turn.Real, (float)turn.Imaginary);
            }

            OfLanes = ComplexVector<Lanes256>.Load(ref real[0], ref imaginary[0], 0);
            PerRow = ComplexVector<Lanes256>.Of((float)turn.Real, (float)turn.Imaginary);
        }
    }
}
