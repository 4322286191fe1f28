using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Filters two real signals at once, as the parts of one complex signal: a Fourier transform, real gains, and the way back.
/// This is the emulator's hot loop. It is faster than FftFlat, because it uses vectors and never puts the spectrum in order.
/// </summary>
/// <remarks>
/// The signal is split into four parts that each hold a quarter of the frequencies, those again, and so on down to single
/// frequencies. The four parts of the first split go into the four lanes, so that every later one works on whole vectors.
/// </remarks>
internal sealed class CircularFilter
{
    private readonly int _length;
    private readonly float[] _memory;

    /// <summary>The turns of the splits, by a part's place among those of its size.</summary>
    private readonly Complex[] _roots;

    /// <summary>In the order in which the splits leave the frequencies, which is that of their reversed bits.</summary>
    private readonly Vector256<double>[] _gains;

    /// <summary>There is a gain for each frequency from zero to Nyquist's. The signals' length is a power of two.</summary>
    public CircularFilter(double[] gains)
    {
        _length = 2 * (gains.Length - 1);
        _memory = GC.AllocateArray<float>((4 * _length) + Scratch.Slack, pinned: true);

        int[] bins = ReversedBits(_length);
        _roots = Array.ConvertAll(bins[..(_length / 2)], bin => Complex.FromPolarCoordinates(1, Math.PI * bin / _length));

        // The way back gains a factor of the length.
        double GainAt(int place) => gains[Math.Min(bins[place], _length - bins[place])] / _length;
        int quarter = _length / 4;
        _gains = new Vector256<double>[quarter];
        for (int i = 0; i < quarter; i++)
        {
            _gains[i] = Vector256.Create(GainAt(i), GainAt(i + quarter), GainAt(i + (2 * quarter)), GainAt(i + (3 * quarter)));
        }
    }

    public void Apply(ReadOnlySpan<float> first, ReadOnlySpan<float> second, Span<double> firstOut, Span<double> secondOut)
    {
        Span<ComplexLanes> lanes = MemoryMarshal.Cast<float, ComplexLanes>(Scratch.Align(_memory, 4 * _length));
        SplitIntoLanes(first, second, lanes);
        Filter(lanes, place: 0, parts: 1);
        JoinLanes(lanes, firstOut, secondOut);
    }

    private static int[] ReversedBits(int length)
    {
        int[] reversed = new int[length];
        for (int i = 1; i < length; i++)
        {
            reversed[i] = (reversed[i / 2] / 2) + (i % 2 * (length / 2));
        }

        return reversed;
    }

    private static void SplitIntoLanes(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, Span<ComplexLanes> lanes)
    {
        int quarter = lanes.Length;
        for (int i = 0; i < quarter; i++)
        {
            var a = new Complex(real[i], imaginary[i]);
            var b = new Complex(real[i + quarter], imaginary[i + quarter]);
            var c = new Complex(real[i + (2 * quarter)], imaginary[i + (2 * quarter)]);
            var d = new Complex(real[i + (3 * quarter)], imaginary[i + (3 * quarter)]);
            var turnedGap = new Complex(d.Imaginary - b.Imaginary, b.Real - d.Real);
            lanes[i] = ComplexLanes.Of(a + c + (b + d), a + c - (b + d), a - c + turnedGap, a - c - turnedGap);
        }
    }

    private static void JoinLanes(ReadOnlySpan<ComplexLanes> lanes, Span<double> real, Span<double> imaginary)
    {
        int quarter = lanes.Length;
        for (int i = 0; i < quarter; i++)
        {
            (Vector256<double> x, Vector256<double> y) = (lanes[i].Real, lanes[i].Imaginary);
            (real[i], imaginary[i]) = (x[0] + x[1] + (x[2] + x[3]), y[0] + y[1] + (y[2] + y[3]));
            (real[i + quarter], imaginary[i + quarter]) = (x[0] - x[1] + (y[2] - y[3]), y[0] - y[1] - (x[2] - x[3]));
            (real[i + (2 * quarter)], imaginary[i + (2 * quarter)]) = (x[0] + x[1] - (x[2] + x[3]), y[0] + y[1] - (y[2] + y[3]));
            (real[i + (3 * quarter)], imaginary[i + (3 * quarter)]) = (x[0] - x[1] - (y[2] - y[3]), y[0] - y[1] + (x[2] - x[3]));
        }
    }

    private static void Split(Span<ComplexLanes> part, ComplexLanes root)
    {
        ComplexLanes squared = root * root;
        ComplexLanes cubed = squared * root;
        int quarter = part.Length / 4;
        for (int i = 0; i < quarter; i++)
        {
            ComplexLanes b = part[i + quarter] * root;
            ComplexLanes d = part[i + (3 * quarter)] * cubed;
            ComplexLanes oddSum = b + d;
            ComplexLanes oddGap = (b - d).QuarterTurned;
            ComplexLanes c = part[i + (2 * quarter)] * squared;
            ComplexLanes evenSum = part[i] + c;
            ComplexLanes evenGap = part[i] - c;
            part[i] = evenSum + oddSum;
            part[i + quarter] = evenSum - oddSum;
            part[i + (2 * quarter)] = evenGap + oddGap;
            part[i + (3 * quarter)] = evenGap - oddGap;
        }
    }

    private static void Join(Span<ComplexLanes> part, ComplexLanes rootBack)
    {
        ComplexLanes squared = rootBack * rootBack;
        ComplexLanes cubed = squared * rootBack;
        int quarter = part.Length / 4;
        for (int i = 0; i < quarter; i++)
        {
            ComplexLanes evenSum = part[i] + part[i + quarter];
            ComplexLanes oddSum = part[i] - part[i + quarter];
            ComplexLanes evenGap = part[i + (2 * quarter)] + part[i + (3 * quarter)];
            ComplexLanes oddGap = (part[i + (3 * quarter)] - part[i + (2 * quarter)]).QuarterTurned;
            part[i] = evenSum + evenGap;
            part[i + (2 * quarter)] = (evenSum - evenGap) * squared;
            part[i + quarter] = (oddSum + oddGap) * rootBack;
            part[i + (3 * quarter)] = (oddSum - oddGap) * cubed;
        }
    }

    /// <summary>Filters one of so many parts that make up each lane. Going depth first keeps it in the cache.</summary>
    private void Filter(Span<ComplexLanes> part, int place, int parts)
    {
        if (part.Length == 2)
        {
            FilterPair(part, place, parts);
            return;
        }

        ComplexLanes root = RootsAt(2 * place, 2 * parts);
        Split(part, root);
        int quarter = part.Length / 4;
        for (int i = 0; i < 4; i++)
        {
            if (quarter == 1)
            {
                part[i] *= _gains[(4 * place) + i];
            }
            else
            {
                Filter(part.Slice(i * quarter, quarter), (4 * place) + i, 4 * parts);
            }
        }

        Join(part, root.Conjugate);
    }

    /// <summary>A length that is no power of four ends in a split into two.</summary>
    private void FilterPair(Span<ComplexLanes> pair, int place, int parts)
    {
        ComplexLanes root = RootsAt(place, parts);
        ComplexLanes turned = pair[1] * root;
        ComplexLanes sum = (pair[0] + turned) * _gains[2 * place];
        ComplexLanes gap = (pair[0] - turned) * _gains[(2 * place) + 1];
        pair[0] = sum + gap;
        pair[1] = (sum - gap) * root.Conjugate;
    }

    private ComplexLanes RootsAt(int place, int parts) =>
        ComplexLanes.Of(_roots[place], _roots[place + parts], _roots[place + (2 * parts)], _roots[place + (3 * parts)]);
}
