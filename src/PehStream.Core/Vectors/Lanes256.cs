using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>The lanes of AVX2.</summary>
internal readonly struct Lanes256(Vector256<float> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<float> _lanes = lanes;

    public static int Count => Vector256<float>.Count;

    public Vector256<float> Vector => _lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left._lanes / right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => new(left._lanes ^ right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => new(left._lanes & right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Of(float value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 OfGroup(Vector128<float> group) => new(Vector256.Create(group));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 OfInt32(int value) => new(Vector256.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 OfUInt64(ulong value) => new(Vector256.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref readonly float source, nint offset) => new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LoadGroups(ref readonly float source, nint offset, nint stride) =>
        new(Vector256.Create(
            Vector128.LoadUnsafe(in source, (nuint)offset), Vector128.LoadUnsafe(in source, (nuint)(offset + stride))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _lanes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 AddExactProduct(Lanes256 left, Lanes256 right) =>
        new(Vector256.MultiplyAddEstimate(left._lanes, right._lanes, _lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 Sqrt() => new(Vector256.Sqrt(_lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 Max(Lanes256 other) => new(Vector256.MaxNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 Min(Lanes256 other) => new(Vector256.MinNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyAbove(Lanes256 limit) => Vector256.GreaterThanAny(_lanes, limit._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BitsAbove(Lanes256 limit) => Vector256.GreaterThan(_lanes, limit._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Lanes256 Low, Lanes256 High) Zip(Lanes256 other)
    {
        if (Avx.IsSupported)
        {
            return (new(Avx.UnpackLow(_lanes, other._lanes)), new(Avx.UnpackHigh(_lanes, other._lanes)));
        }

        (Lanes128 Low, Lanes128 High) lower = new Lanes128(_lanes.GetLower()).Zip(new(other._lanes.GetLower()));
        (Lanes128 Low, Lanes128 High) upper = new Lanes128(_lanes.GetUpper()).Zip(new(other._lanes.GetUpper()));
        return (
            new(Vector256.Create(lower.Low.Vector, upper.Low.Vector)),
            new(Vector256.Create(lower.High.Vector, upper.High.Vector)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 RunningGroups() => new(_lanes + Vector256<float>.Zero.WithUpper(_lanes.GetLower()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 LastGroup() => new(Vector256.Shuffle(_lanes.AsInt64(), Vector256.Create(2, 3, 2, 3)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Smallest() => new Lanes128(Vector128.MinNative(_lanes.GetLower(), _lanes.GetUpper())).Smallest();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Largest() => new Lanes128(Vector128.MaxNative(_lanes.GetLower(), _lanes.GetUpper())).Largest();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Total() => Vector256.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 Int32ToFloat() => new(Vector256.ConvertToSingle(_lanes.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 SubtractInt32(Lanes256 other) => new((_lanes.AsInt32() - other._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 ShiftLeftInt32(int bits) => new((_lanes.AsInt32() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 ShiftRightUInt32(int bits) => new((_lanes.AsUInt32() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 AddUInt64(Lanes256 other) => new((_lanes.AsUInt64() + other._lanes.AsUInt64()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 ShiftLeftUInt64(int bits) => new((_lanes.AsUInt64() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 ShiftRightUInt64(int bits) => new((_lanes.AsUInt64() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 RotateLeft24UInt64() => new(Vector256.Shuffle(_lanes.AsByte(), Vector256.Create(
        0x0403020100070605UL, 0x0C0B0A09080F0E0DUL, 0x1413121110171615UL, 0x1C1B1A19181F1E1DUL).AsByte()).AsSingle());
}
