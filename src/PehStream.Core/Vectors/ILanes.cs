namespace PehStream.Core.Vectors;

/// <summary>
/// A vector of 32-bit lanes, so that each kernel is written once for 128, 256 and 512 bits. Operators treat the lanes
/// as floats. There is no fused multiply-add: processors without it could not give the same bits at a useful speed.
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

    static abstract TSelf Of(float value);

    static abstract TSelf OfInt32(int value);

    static abstract TSelf OfUInt64(ulong value);

    /// <summary>Loads without a bounds check.</summary>
    static abstract TSelf Load(ref readonly float source, nint offset);

    /// <summary>Stores without a bounds check.</summary>
    void Store(ref float destination, nint offset);

    TSelf Sqrt();

    TSelf Max(TSelf other);

    TSelf Min(TSelf other);

    bool AnyAbove(TSelf limit);

    /// <summary>For each lane, the sum of every second value in the vector's worth that starts there and runs on into the next.</summary>
    TSelf SumEverySecond(TSelf next);

    float Smallest();

    float Largest();

    float Total();

    TSelf Int32ToFloat();

    TSelf SubtractInt32(TSelf other);

    TSelf ShiftLeftInt32(int bits);

    TSelf ShiftRightInt32(int bits);

    TSelf ShiftRightUInt32(int bits);

    TSelf AddUInt64(TSelf other);

    TSelf ShiftLeftUInt64(int bits);

    TSelf ShiftRightUInt64(int bits);

    /// <summary>Rotates each 64-bit lane left by 24 bits, which is one byte shuffle.</summary>
    TSelf RotateLeft24UInt64();
}
