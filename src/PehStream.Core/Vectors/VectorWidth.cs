using System.Runtime.Intrinsics;

namespace PehStream.Core.Vectors;

/// <summary>The size of the vectors that a kernel runs on. It changes the speed, and no result.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>What this machine can do.</summary>
internal static class Processor
{
    public static VectorWidth WidestVector
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return VectorWidth.Bits512;
            }

            return Vector256.IsHardwareAccelerated ? VectorWidth.Bits256 : VectorWidth.Bits128;
        }
    }
}
