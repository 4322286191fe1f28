using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Filters two real signals at once, as the parts of one complex signal: a Fourier transform, real gains, and the way back.
/// This is the emulator's hot loop. It is faster than FftFlat, because it uses vectors and never puts the spectrum in order.
/// </summary>
/// <remarks>
/// The signal is split into four parts that each hold a quarter of the frequencies, those again, and so on down to single
/// frequencies. The four parts of the first split go into the four lanes, so that every later one works on whole vectors.
/// It works in floats, whose rounding adds white noise at under a millionth of the result. Keep the gains near 1.
/// </remarks>
internal sealed class CircularFilter
{
    private readonly ComplexLanes[] _lanes;

    /// <summary>The turns of the splits. Those of part p among n in each lane are at n + p.</summary>
    private readonly ComplexLanes[] _roots;

    /// <summary>In the order in which the splits leave the frequencies, which is that of their reversed bits.</summary>
    private readonly Vector128<float>[] _gains;

    /// <summary>There is a gain for each frequency from zero to Nyquist's. The signals' length is a power of two.</summary>
    public CircularFilter(double[] gains)
    {
        int length = 2 * (gains.Length - 1);
        int quarter = length / 4;
        int[] bins = ReversedBits(length);
        Complex RootAt(int place) => Complex.FromPolarCoordinates(1, Math.PI * bins[place] / length);

        // The way back gains a factor of the length.
        float GainAt(int place) => (float)(gains[Math.Min(bins[place], length - bins[place])] / length);

        _lanes = new ComplexLanes[quarter];
        _roots = new ComplexLanes[quarter];
        _gains = new Vector128<float>[quarter];
        for (int i = 0; i < quarter; i++)
        {
            _gains[i] = Vector128.Create(GainAt(i), GainAt(i + quarter), GainAt(i + (2 * quarter)), GainAt(i + (3 * quarter)));
        }

        for (int parts = 1; parts < quarter; parts *= 2)
        {
            for (int i = 0; i < parts; i++)
            {
                _roots[parts + i] = ComplexLanes.Of(
                    RootAt(i), RootAt(i + parts), RootAt(i + (2 * parts)), RootAt(i + (3 * parts)));
            }
        }
    }

    public void Apply(ReadOnlySpan<float> first, ReadOnlySpan<float> second, Span<float> firstOut, Span<float> secondOut)
    {
        SplitIntoLanes(MemoryMarshal.Cast<float, Vector128<float>>(first), MemoryMarshal.Cast<float, Vector128<float>>(second));
        Filter(_lanes, place: 0, parts: 1);
        JoinLanes(MemoryMarshal.Cast<float, Vector128<float>>(firstOut), MemoryMarshal.Cast<float, Vector128<float>>(secondOut));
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

    private static void Split(Span<ComplexLanes> part, ComplexLanes root)
    {
        ComplexLanes squared = root * root;
        ComplexLanes cubed = squared * root;
        int quarter = part.Length / 4;
        for (int i = 0; i < quarter; i++)
        {
            ref ComplexLanes a = ref part[i];
            ref ComplexLanes b = ref Unsafe.Add(ref a, quarter);
            ref ComplexLanes c = ref Unsafe.Add(ref b, quarter);
            ref ComplexLanes d = ref Unsafe.Add(ref c, quarter);
            (a, b, c, d) = SplitFour(a, b * root, c * squared, d * cubed);
        }
    }

    private static void Join(Span<ComplexLanes> part, ComplexLanes rootBack)
    {
        ComplexLanes squared = rootBack * rootBack;
        ComplexLanes cubed = squared * rootBack;
        int quarter = part.Length / 4;
        for (int i = 0; i < quarter; i++)
        {
            ref ComplexLanes a = ref part[i];
            ref ComplexLanes b = ref Unsafe.Add(ref a, quarter);
            ref ComplexLanes c = ref Unsafe.Add(ref b, quarter);
            ref ComplexLanes d = ref Unsafe.Add(ref c, quarter);
            (ComplexLanes first, ComplexLanes second, ComplexLanes third, ComplexLanes fourth) = JoinFour(a, b, c, d);
            (a, b, c, d) = (first, second * rootBack, third * squared, fourth * cubed);
        }
    }

    /// <summary>The Fourier transform of four values, with the middle two of the result swapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLanes, ComplexLanes, ComplexLanes, ComplexLanes) SplitFour(
        ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        ComplexLanes evenSum = a + c;
        ComplexLanes evenGap = a - c;
        ComplexLanes oddSum = b + d;
        ComplexLanes oddGap = (b - d).QuarterTurned;
        return (evenSum + oddSum, evenSum - oddSum, evenGap + oddGap, evenGap - oddGap);
    }

    /// <summary>Undoes <see cref="SplitFour"/>, but for a factor of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLanes, ComplexLanes, ComplexLanes, ComplexLanes) JoinFour(
        ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        ComplexLanes evenSum = a + b;
        ComplexLanes oddSum = a - b;
        ComplexLanes evenGap = c + d;
        ComplexLanes oddGap = (d - c).QuarterTurned;
        return (evenSum + evenGap, oddSum + oddGap, evenSum - evenGap, oddSum - oddGap);
    }

    private void SplitIntoLanes(ReadOnlySpan<Vector128<float>> real, ReadOnlySpan<Vector128<float>> imaginary)
    {
        int quarter = _lanes.Length / ComplexLanes.Count;
        for (int i = 0; i < quarter; i++)
        {
            (ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d) = SplitFour(
                new(real[i], imaginary[i]),
                new(real[i + quarter], imaginary[i + quarter]),
                new(real[i + (2 * quarter)], imaginary[i + (2 * quarter)]),
                new(real[i + (3 * quarter)], imaginary[i + (3 * quarter)]));
            Span<ComplexLanes> four = _lanes.AsSpan(ComplexLanes.Count * i, ComplexLanes.Count);
            (four[0], four[1], four[2], four[3]) = ComplexLanes.Transposed(a, b, c, d);
        }
    }

    private void JoinLanes(Span<Vector128<float>> real, Span<Vector128<float>> imaginary)
    {
        int quarter = _lanes.Length / ComplexLanes.Count;
        for (int i = 0; i < quarter; i++)
        {
            Span<ComplexLanes> four = _lanes.AsSpan(ComplexLanes.Count * i, ComplexLanes.Count);
            (ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d) =
                ComplexLanes.Transposed(four[0], four[1], four[2], four[3]);
            (a, b, c, d) = JoinFour(a, b, c, d);
            (real[i], imaginary[i]) = (a.Real, a.Imaginary);
            (real[i + quarter], imaginary[i + quarter]) = (b.Real, b.Imaginary);
            (real[i + (2 * quarter)], imaginary[i + (2 * quarter)]) = (c.Real, c.Imaginary);
            (real[i + (3 * quarter)], imaginary[i + (3 * quarter)]) = (d.Real, d.Imaginary);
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

        ComplexLanes root = _roots[2 * (parts + place)];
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
        ComplexLanes root = _roots[parts + place];
        ComplexLanes turned = pair[1] * root;
        ComplexLanes sum = (pair[0] + turned) * _gains[2 * place];
        ComplexLanes gap = (pair[0] - turned) * _gains[(2 * place) + 1];
        pair[0] = sum + gap;
        pair[1] = (sum - gap) * root.Conjugate;
    }
}
