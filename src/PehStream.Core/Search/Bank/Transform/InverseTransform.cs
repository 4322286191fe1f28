using System.Numerics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Transform;

/// <summary>
/// The inner loop of the search: multiplies two spectra, transforms the product back to time, and notes its loud samples.
/// The samples are left out of order, as few of them are ever looked at.
/// </summary>
internal sealed class InverseTransform
{
    public const int ShortestLength = 1024;

    private readonly VectorWidth _width;

    /// <summary>The length is a power of two.</summary>
    public InverseTransform(int length, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, ShortestLength);
        _width = width;
        Tables = TransformTables.For(length);
        Values = new ComplexSeries(length);
    }

    public int Length => Values.Length;

    public TransformTables Tables { get; }

    /// <summary>The samples, each in its place.</summary>
    public ComplexSeries Values { get; }

    /// <summary>One tile, with its rows and columns swapped.</summary>
    public ComplexSeries Transposed { get; } = new(TransformTables.Tile);

    /// <summary>The places of the samples whose power is above the limit.</summary>
    public List<int> LoudPlaces { get; } = [];

    /// <summary>The sum over k of first[k] second[k] exp(2 pi i k sample / length). Time wraps round.</summary>
    public Complex this[int sample] => Values[Tables.Places[sample & (Length - 1)]];

    public float PowerAt(int sample)
    {
        int place = Tables.Places[sample];
        (float real, float imaginary) = (Values.Real[place], Values.Imaginary[place]);
        return (real * real) + (imaginary * imaginary);
    }

    /// <summary>Copies samples from one on, in the order of time.</summary>
    public void CopySamples(int first, Span<Complex> samples)
    {
        ReadOnlySpan<int> places = Tables.Places;
        ReadOnlySpan<float> real = Values.Real;
        ReadOnlySpan<float> imaginary = Values.Imaginary;
        for (int i = 0; i < samples.Length; i++)
        {
            int place = places[(first + i) & (places.Length - 1)];
            samples[i] = new Complex(real[place], imaginary[place]);
        }
    }

    public void Apply(ComplexSeries first, ComplexSeries second, float powerLimit = float.PositiveInfinity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(first.Length, second.Length), Length);
        LoudPlaces.Clear();
        switch (_width)
        {
            case VectorWidth.Bits512:
                TransformKernel<Lanes512>.Apply(this, first, second, powerLimit);
                break;
            case VectorWidth.Bits256:
                TransformKernel<Lanes256>.Apply(this, first, second, powerLimit);
                break;
            default:
                TransformKernel<Lanes128>.Apply(this, first, second, powerLimit);
                break;
        }
    }
}
