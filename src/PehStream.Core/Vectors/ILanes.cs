using System.Runtime.Intrinsics;

namespace PehStream.Core.Vectors;

/// <summary>
/// A vector of 32-bit lanes, so that each kernel is written once for 128, 256 and 512 bits. Operators treat the lanes
/// as floats. No result may depend on a fused multiply-add: processors without it could not give its bits at a useful speed.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf Of(float value);

    /// <summary>The same four lanes in every group.</summary>
    static abstract TSelf OfGroup(Vector128<float> group);

    static abstract TSelf OfInt32(int value);

    static abstract TSelf OfUInt64(ulong value);

    /// <summary>Loads without a bounds check.</summary>
    static abstract TSelf Load(ref readonly float source, nint offset);

    /// <summary>Loads each group of four lanes from a place of its own, a stride after the last one's.</summary>
    static abstract TSelf LoadGroups(ref readonly float source, nint offset, nint stride);

    /// <summary>Stores without a bounds check.</summary>
    void Store(ref float destination, nint offset);

    /// <summary>
    /// Adds a product that needs no rounding, as that with a power of two. Only then are the bits the same whether or not the
    /// processor fuses the two steps.
    /// </summary>
    TSelf AddExactProduct(TSelf left, TSelf right);

    TSelf Sqrt();

    TSelf Max(TSelf other);

    TSelf Min(TSelf other);

    bool AnyAbove(TSelf limit);

    /// <summary>A bit for each lane that is above the limit, with the first lane's lowest.</summary>
    ulong BitsAbove(TSelf limit);

    /// <summary>
    /// In each group of four lanes, the first two of this and of the other vector in turn, and the last two likewise.
    /// </summary>
    (TSelf Low, TSelf High) Zip(TSelf other);

    /// <summary>Each group of four lanes plus all the groups before it.</summary>
    TSelf RunningGroups();

    /// <summary>The last group of four lanes, in every group.</summary>
    TSelf LastGroup();

    float Smallest();

    float Largest();

    float Total();

    TSelf Int32ToFloat();

    TSelf SubtractInt32(TSelf other);

    TSelf ShiftLeftInt32(int bits);

    TSelf ShiftRightUInt32(int bits);

    TSelf AddUInt64(TSelf other);

    TSelf ShiftLeftUInt64(int bits);

    TSelf ShiftRightUInt64(int bits);

    /// <summary>Rotates each 64-bit lane left by 24 bits, which is one byte shuffle.</summary>
    TSelf RotateLeft24UInt64();
}
