using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>A batch, or a bank's peaks, outgrow the nearest caches, so work on them would otherwise wait for memory.</summary>
internal static class Cache
{
    /// <summary>Asks for the cache line of a float that will soon be used. It reads nothing, so any offset is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ref readonly float source, nint offset)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((float*)Unsafe.AsPointer(in source) + offset);
        }
    }

    /// <summary>Asks for every cache line of some values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<T, float>(values);
        for (int i = 0; i < floats.Length; i += Scratch.Slack)
        {
            Prefetch(in floats[i], 0);
        }
    }
}
