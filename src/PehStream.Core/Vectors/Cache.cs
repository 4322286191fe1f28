using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>Asks for memory ahead of its use, where the hardware cannot foresee the need.</summary>
internal static class Cache
{
    public const int LineBytes = 64;

    /// <summary>Asks for the cache lines of some values. It is only a hint, and reads nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        for (int i = 0; Sse.IsSupported && i < bytes.Length; i += LineBytes)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in bytes[i]));
        }
    }
}
