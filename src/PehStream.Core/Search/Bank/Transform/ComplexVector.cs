using System.Runtime.CompilerServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Transform;

/// <summary>A complex number in each lane. No operation is fused, so any processor gives the same bits.</summary>
internal readonly struct ComplexVector<T>(T real, T imaginary)
    where T : struct, ILanes<T>
{
    public readonly T Real = real;
    public readonly T Imaginary = imaginary;

    public T Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Real * Real) + (Imaginary * Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector<T> operator +(ComplexVector<T> a, ComplexVector<T> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector<T> operator -(ComplexVector<T> a, ComplexVector<T> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector<T> operator *(ComplexVector<T> a, ComplexVector<T> b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector<T> Of(float real, float imaginary) => new(T.Of(real), T.Of(imaginary));

    /// <summary>Loads without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector<T> Load(ref float real, ref float imaginary, nint offset) =>
        new(T.Load(in real, offset), T.Load(in imaginary, offset));

    /// <summary>Stores without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float real, ref float imaginary, nint offset)
    {
        Real.Store(ref real, offset);
        Imaginary.Store(ref imaginary, offset);
    }

    /// <summary>This plus i times the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector<T> PlusTurned(ComplexVector<T> other) => new(Real - other.Imaginary, Imaginary + other.Real);

    /// <summary>This less i times the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector<T> MinusTurned(ComplexVector<T> other) => new(Real + other.Imaginary, Imaginary - other.Real);
}
