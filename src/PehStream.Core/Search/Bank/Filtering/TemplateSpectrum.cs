using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>One template on the bins of a block, with where its SNR comes from in one detector's noise.</summary>
internal sealed class TemplateSpectrum(int blockSeconds, int snrRateHz, VectorWidth width)
{
    /// <summary>The bins that are summed as one. It is fixed, so that no processor changes a sum.</summary>
    public const int RowBins = 8;

    private readonly double[] _varianceBeforeRow = new double[(blockSeconds * snrRateHz / RowBins) + 1];
    private float[] _noiseWeights = [];
    private bool _hasRows;

    public int BlockSeconds => blockSeconds;

    public ComplexSeries Conjugate { get; } = new(blockSeconds * snrRateHz);

    /// <summary>The filter's output over this is the complex SNR.</summary>
    public double Norm { get; private set; }

    public double MeanHz { get; private set; }

    public double BandwidthHz { get; private set; }

    /// <summary>The part of the square of <see cref="Norm"/> that comes from the rows before each.</summary>
    public ReadOnlySpan<double> VarianceBeforeRow
    {
        get
        {
            if (!_hasRows)
            {
                SumRows();
            }

            return _varianceBeforeRow;
        }
    }

    public void Load(Template template, float[] noiseWeights)
    {
        template.Render(blockSeconds, Conjugate, width);
        _noiseWeights = noiseWeights;
        _hasRows = false;

        (Vector256<float> total, Vector256<float> byBin, Vector256<float> bySquare) = (default, default, default);
        Vector256<float> bins = Vector256<float>.Indices;
        for (int bin = 0; bin < Conjugate.Length; bin += RowBins)
        {
            Vector256<float> variance = VarianceOfRow(bin);
            total += variance;
            byBin += variance * bins;
            bySquare += variance * bins * bins;
            bins += Vector256.Create((float)RowBins);
        }

        double sum = FixedOrder.Total(total);
        double meanBin = FixedOrder.Total(byBin) / sum;
        Norm = Math.Sqrt(sum);
        MeanHz = meanBin / blockSeconds;
        BandwidthHz = Math.Sqrt(Math.Max(1, (FixedOrder.Total(bySquare) / sum) - (meanBin * meanBin))) / blockSeconds;
    }

    private void SumRows()
    {
        // The running sum stays in a register, as each row would otherwise wait for the one before it to be stored.
        Span<double> before = _varianceBeforeRow;
        double sum = 0;
        for (int row = 1; row < before.Length; row++)
        {
            sum += FixedOrder.Total(VarianceOfRow((row - 1) * RowBins));
            before[row] = sum;
        }

        _hasRows = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> VarianceOfRow(int bin)
    {
        var real = Vector256.LoadUnsafe(ref Conjugate.FirstReal, (nuint)bin);
        var imaginary = Vector256.LoadUnsafe(ref Conjugate.FirstImaginary, (nuint)bin);
        return ((real * real) + (imaginary * imaginary)) * Vector256.LoadUnsafe(ref _noiseWeights[0], (nuint)bin);
    }
}
