using System.Numerics;
using FftFlat;
using PehStream.Core.Randomness;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Tests.Bank;

public sealed class TransformTests
{
    [Theory]
    [InlineData(1024)]
    [InlineData(2048)]
    [InlineData(4096)]
    [InlineData(32_768)]
    public void It_is_the_inverse_transform_of_a_product_and_notes_just_the_loud_samples(int length)
    {
        (ComplexSeries first, ComplexSeries second) = (Random(length, seed: 1), Random(length, seed: 2));
        Complex[] expected = [.. Enumerable.Range(0, length).Select(bin => length * first[bin] * second[bin])];
        new FastFourierTransform(length).Inverse(expected);
        double typical = 2 * Math.Sqrt(length);
        var transform = new InverseTransform(length, Processor.WidestVector);

        transform.Apply(first, second, powerLimit: (float)(4 * typical * typical));

        Assert.All(expected, (value, sample) => Assert.InRange((value - transform[sample]).Magnitude, 0, 1e-5 * typical));
        Assert.NotEmpty(transform.LoudPlaces);
        Assert.Equal(
            Enumerable.Range(0, length).Where(sample => expected[sample].Magnitude > 2 * typical),
            transform.LoudPlaces.Select(place => transform.Tables.Samples[place]).Order());
    }

    [Fact]
    public void Every_width_of_vector_gives_the_same_bits()
    {
        Complex[] With(VectorWidth width)
        {
            var transform = new InverseTransform(8192, width);
            transform.Apply(Random(8192, seed: 1), Random(8192, seed: 2));
            return [.. Enumerable.Range(0, 8192).Select(sample => transform[sample])];
        }

        Assert.Equal(With(VectorWidth.Bits128), With(VectorWidth.Bits256));
        Assert.Equal(With(VectorWidth.Bits128), With(VectorWidth.Bits512));
    }

    private static ComplexSeries Random(int length, ulong seed)
    {
        var random = new SplitMix(seed);
        var series = new ComplexSeries(length);
        for (int i = 0; i < length; i++)
        {
            series[i] = new Complex(random.NextGaussian(), random.NextGaussian());
        }

        return series;
    }
}
