using System.Numerics.Tensors;
using MathNet.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// Lowers the rate of strain to what the search band needs, so that no later cost depends on the rate of the file.
/// </summary>
internal sealed class Decimator
{
    /// <summary>
    /// With this many taps a side for each output step, a Kaiser window of this shape rejects aliases by 110 dB.
    /// </summary>
    private const int HalfTapsPerStep = 8;
    private const double KaiserBeta = 11.5;

    private readonly double[] _taps;

    public Decimator(int inputRateHz)
    {
        OutputRateHz = OutputRateFor(inputRateHz);
        Factor = inputRateHz / OutputRateHz;
        int half = Factor == 1 ? 0 : HalfTapsPerStep * Factor;
        double Taper(int i) => SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - Math.Pow(i / (half + 1.0), 2)));
        _taps = [.. Enumerable.Range(-half, (2 * half) + 1).Select(i => Trig.Sinc((double)i / Factor) * Taper(i))];
        TensorPrimitives.Divide(_taps, _taps.Sum(), _taps);
    }

    public int OutputRateHz { get; }

    public int Factor { get; }

    public static int OutputRateFor(int inputRateHz) => Math.Min(inputRateHz, StrainLimits.WorkingRateHz);

    /// <summary>Output 0 is at input <paramref name="first"/>. An output that a NaN reaches is NaN.</summary>
    public void Apply(ReadOnlySpan<double> input, int first, Span<double> output)
    {
        input = input[(first - (_taps.Length / 2))..];
        if (Factor == 1)
        {
            input[..output.Length].CopyTo(output);
            return;
        }

        for (int i = 0; i < output.Length; i++)
        {
            output[i] = FixedOrder.Dot(_taps, input.Slice(i * Factor, _taps.Length));
        }
    }
}
