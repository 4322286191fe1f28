using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>The lanes of SSE and Arm.</summary>
internal readonly struct Lanes128(Vector128<float> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<float> _lanes = lanes;

    public static int Count => Vector128<float>.Count;

    public Vector128<float> Vector => _lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left._lanes / right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => new(left._lanes ^ right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => new(left._lanes & right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Of(float value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 OfGroup(Vector128<float> group) => new(group);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 OfInt32(int value) => new(Vector128.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 OfUInt64(ulong value) => new(Vector128.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(ref readonly float source, nint offset) => new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LoadGroups(ref readonly float source, nint offset, nint stride) => Load(in source, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _lanes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 AddExactProduct(Lanes128 left, Lanes128 right) =>
        new(Vector128.MultiplyAddEstimate(left._lanes, right._lanes, _lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 Sqrt() => new(Vector128.Sqrt(_lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 Max(Lanes128 other) => new(Vector128.MaxNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 Min(Lanes128 other) => new(Vector128.MinNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyAbove(Lanes128 limit) => Vector128.GreaterThanAny(_lanes, limit._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BitsAbove(Lanes128 limit) => Vector128.GreaterThan(_lanes, limit._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Lanes128 Low, Lanes128 High) Zip(Lanes128 other)
    {
        if (Sse.IsSupported)
        {
            return (new(Sse.UnpackLow(_lanes, other._lanes)), new(Sse.UnpackHigh(_lanes, other._lanes)));
        }

        if (AdvSimd.Arm64.IsSupported)
        {
            return (new(AdvSimd.Arm64.ZipLow(_lanes, other._lanes)), new(AdvSimd.Arm64.ZipHigh(_lanes, other._lanes)));
        }

        var low = Vector128.Create(_lanes[0], other._lanes[0], _lanes[1], other._lanes[1]);
        var high = Vector128.Create(_lanes[2], other._lanes[2], _lanes[3], other._lanes[3]);
        return (new(low), new(high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 RunningGroups() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 LastGroup() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Smallest() => float.MinNative(float.MinNative(_lanes[0], _lanes[1]), float.MinNative(_lanes[2], _lanes[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Largest() => float.MaxNative(float.MaxNative(_lanes[0], _lanes[1]), float.MaxNative(_lanes[2], _lanes[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Total() => Vector128.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 Int32ToFloat() => new(Vector128.ConvertToSingle(_lanes.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 SubtractInt32(Lanes128 other) => new((_lanes.AsInt32() - other._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 ShiftLeftInt32(int bits) => new((_lanes.AsInt32() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 ShiftRightUInt32(int bits) => new((_lanes.AsUInt32() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 AddUInt64(Lanes128 other) => new((_lanes.AsUInt64() + other._lanes.AsUInt64()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 ShiftLeftUInt64(int bits) => new((_lanes.AsUInt64() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 ShiftRightUInt64(int bits) => new((_lanes.AsUInt64() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 RotateLeft24UInt64() => new(Vector128.Shuffle(_lanes.AsByte(), Vector128.Create(
        0x0403020100070605UL, 0x0C0B0A09080F0E0DUL).AsByte()).AsSingle());
}
