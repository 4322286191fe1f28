using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>A batch is larger than the nearest caches, so each stage would otherwise wait for its samples.</summary>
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
}
