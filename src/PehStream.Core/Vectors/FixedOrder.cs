using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PehStream.Core.Vectors;

/// <summary>
/// Sums that give the same bits on every processor. Those of the class library follow the width of its vectors.
/// </summary>
internal static class FixedOrder
{
    /// <summary>The sum of the products, over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(second.Length, first.Length);
        ref double left = ref MemoryMarshal.GetReference(first);
        ref double right = ref MemoryMarshal.GetReference(second);
        Vector256<double> sums = Vector256<double>.Zero;
        int index = 0;
        for (; index + Vector256<double>.Count <= first.Length; index += Vector256<double>.Count)
        {
            sums += Vector256.LoadUnsafe(ref left, (nuint)index) * Vector256.LoadUnsafe(ref right, (nuint)index);
        }

        Vector128<double> halves = sums.GetLower() + sums.GetUpper();
        double sum = halves[0] + halves[1];
        for (; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Vector256<float> lanes)
    {
        Vector128<float> halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1] + (halves[2] + halves[3]);
    }
}
