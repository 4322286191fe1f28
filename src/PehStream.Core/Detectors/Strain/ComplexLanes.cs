using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Four complex numbers side by side. No operation is fused, so any processor gives the same bits.</summary>
internal readonly struct ComplexLanes(Vector256<double> real, Vector256<double> imaginary)
{
    public readonly Vector256<double> Real = real;
    public readonly Vector256<double> Imaginary = imaginary;

    public ComplexLanes Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    /// <summary>Times the imaginary unit.</summary>
    public ComplexLanes QuarterTurned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(-Imaginary, Real);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector256<double> gains) => new(a.Real * gains, a.Imaginary * gains);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Of(Complex a, Complex b, Complex c, Complex d) => new(
        Vector256.Create(a.Real, b.Real, c.Real, d.Real), Vector256.Create(a.Imaginary, b.Imaginary, c.Imaginary, d.Imaginary));
}
