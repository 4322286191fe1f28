using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>The two operations on bytes that AVX2 does far better than the portable vectors can ask it to.</summary>
internal static class ByteLanes
{
    private static bool IsAvx2 => Avx2.IsSupported && Vector<byte>.Count == Vector256<byte>.Count;

    /// <summary>
    /// Loads a float for each byte without a bounds check, scales and shifts it, and cuts it to a whole number. A value beyond
    /// the range of a byte becomes 0 or 255, though not always the nearer of the two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Quantize(ref readonly float source, Vector<float> scale, Vector<float> shift)
    {
        Vector<int> a = Whole(in source, 0, scale, shift);
        Vector<int> b = Whole(in source, 1, scale, shift);
        Vector<int> c = Whole(in source, 2, scale, shift);
        Vector<int> d = Whole(in source, 3, scale, shift);
        if (IsAvx2)
        {
            // Each half of a vector is packed on its own, so the groups of four bytes must be put back in order.
            Vector256<byte> packed = Avx2.PackUnsignedSaturate(
                Avx2.PackSignedSaturate(a.AsVector256(), b.AsVector256()),
                Avx2.PackSignedSaturate(c.AsVector256(), d.AsVector256()));
            return Avx2.PermuteVar8x32(packed.AsInt32(), Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsByte().AsVector();
        }

        Vector<short> low = Vector.Max(Vector.NarrowWithSaturation(a, b), Vector<short>.Zero);
        Vector<short> high = Vector.Max(Vector.NarrowWithSaturation(c, d), Vector<short>.Zero);
        return Vector.NarrowWithSaturation(Vector.AsVectorUInt16(low), Vector.AsVectorUInt16(high));
    }

    /// <summary>Sums each pair of bytes with a pair of signed weights, whose sizes add up to 128 at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> WeighPairs(Vector<byte> bytes, Vector<short> weightPairs)
    {
        if (IsAvx2)
        {
            return Avx2.MultiplyAddAdjacent(bytes.AsVector256(), weightPairs.AsVector256().AsSByte()).AsVector();
        }

        Vector<short> pairs = Vector.AsVectorInt16(bytes);
        Vector<short> first = (pairs & Vector.Create((short)byte.MaxValue)) * ((weightPairs << 8) >> 8);
        Vector<short> second = (pairs >>> 8) * (weightPairs >> 8);
        return first + second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Whole(ref readonly float source, int vector, Vector<float> scale, Vector<float> shift)
    {
        Vector<float> values = Vector.LoadUnsafe(in source, (nuint)(vector * Vector<float>.Count));
        return Vector.ConvertToInt32Native(Vector.MultiplyAddEstimate(values, scale, shift));
    }
}
