using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Core.Vectors;

/// <summary>The lanes of AVX-512.</summary>
internal readonly struct Lanes512(Vector512<float> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<float> _lanes = lanes;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left._lanes / right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left._lanes ^ right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left._lanes & right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Of(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 OfGroup(Vector128<float> group) => new(Vector512.Create(group));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 OfInt32(int value) => new(Vector512.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 OfUInt64(ulong value) => new(Vector512.Create(value).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ref readonly float source, nint offset) => new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LoadGroups(ref readonly float source, nint offset, nint stride) =>
        new(Vector512.Create(
            Lanes256.LoadGroups(in source, offset, stride).Vector,
            Lanes256.LoadGroups(in source, offset + (2 * stride), stride).Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float destination, nint offset) => _lanes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 AddExactProduct(Lanes512 left, Lanes512 right) =>
        new(Vector512.MultiplyAddEstimate(left._lanes, right._lanes, _lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 Sqrt() => new(Vector512.Sqrt(_lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 Max(Lanes512 other) => new(Vector512.MaxNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 Min(Lanes512 other) => new(Vector512.MinNative(_lanes, other._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyAbove(Lanes512 limit) => Vector512.GreaterThanAny(_lanes, limit._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BitsAbove(Lanes512 limit) => Vector512.GreaterThan(_lanes, limit._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Lanes512 Low, Lanes512 High) Zip(Lanes512 other)
    {
        if (Avx512F.IsSupported)
        {
            return (new(Avx512F.UnpackLow(_lanes, other._lanes)), new(Avx512F.UnpackHigh(_lanes, other._lanes)));
        }

        (Lanes256 Low, Lanes256 High) lower = new Lanes256(_lanes.GetLower()).Zip(new(other._lanes.GetLower()));
        (Lanes256 Low, Lanes256 High) upper = new Lanes256(_lanes.GetUpper()).Zip(new(other._lanes.GetUpper()));
        return (
            new(Vector512.Create(lower.Low.Vector, upper.Low.Vector)),
            new(Vector512.Create(lower.High.Vector, upper.High.Vector)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 RunningGroups()
    {
        // An index out of range gives zero.
        Vector512<float> pairs =
            _lanes + Vector512.Shuffle(_lanes.AsInt64(), Vector512.Create(8, 8, 0, 1, 2, 3, 4, 5)).AsSingle();
        return new(pairs + Vector512<float>.Zero.WithUpper(pairs.GetLower()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 LastGroup() => new(Vector512.Shuffle(_lanes.AsInt64(), Vector512.Create(6, 7, 6, 7, 6, 7, 6, 7)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Smallest() => new Lanes256(Vector256.MinNative(_lanes.GetLower(), _lanes.GetUpper())).Smallest();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Largest() => new Lanes256(Vector256.MaxNative(_lanes.GetLower(), _lanes.GetUpper())).Largest();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Total() => Vector512.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 Int32ToFloat() => new(Vector512.ConvertToSingle(_lanes.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 SubtractInt32(Lanes512 other) => new((_lanes.AsInt32() - other._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 ShiftLeftInt32(int bits) => new((_lanes.AsInt32() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 ShiftRightUInt32(int bits) => new((_lanes.AsUInt32() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 AddUInt64(Lanes512 other) => new((_lanes.AsUInt64() + other._lanes.AsUInt64()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 ShiftLeftUInt64(int bits) => new((_lanes.AsUInt64() << bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 ShiftRightUInt64(int bits) => new((_lanes.AsUInt64() >> bits).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 RotateLeft24UInt64() => new(Vector512.Shuffle(_lanes.AsByte(), Vector512.Create(
        0x0403020100070605UL, 0x0C0B0A09080F0E0DUL, 0x1413121110171615UL, 0x1C1B1A19181F1E1DUL,
        0x2423222120272625UL, 0x2C2B2A29282F2E2DUL, 0x3433323130373635UL, 0x3C3B3A39383F3E3DUL).AsByte()).AsSingle());
}
