using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PehStream.Core.Vectors;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Four complex numbers side by side. No operation is fused, so any processor gives the same bits.</summary>
internal readonly struct ComplexLanes(Vector128<float> real, Vector128<float> imaginary)
{
    public const int Count = 4;

    public readonly Vector128<float> Real = real;
    public readonly Vector128<float> Imaginary = imaginary;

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
    public static ComplexLanes operator *(ComplexLanes a, Vector128<float> gains) => new(a.Real * gains, a.Imaginary * gains);

    public static ComplexLanes Of(Complex a, Complex b, Complex c, Complex d) => new(
        Vector128.Create((float)a.Real, (float)b.Real, (float)c.Real, (float)d.Real),
        Vector128.Create((float)a.Imaginary, (float)b.Imaginary, (float)c.Imaginary, (float)d.Imaginary));

    /// <summary>Swaps rows and lanes: the first result holds the first lane of each, and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ComplexLanes, ComplexLanes, ComplexLanes, ComplexLanes) Transposed(
        ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        (ComplexLanes lowOfAC, ComplexLanes highOfAC) = Zip(a, c);
        (ComplexLanes lowOfBD, ComplexLanes highOfBD) = Zip(b, d);
        (ComplexLanes first, ComplexLanes second) = Zip(lowOfAC, lowOfBD);
        (ComplexLanes third, ComplexLanes fourth) = Zip(highOfAC, highOfBD);
        return (first, second, third, fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLanes Low, ComplexLanes High) Zip(ComplexLanes a, ComplexLanes b)
    {
        (Lanes128 Low, Lanes128 High) real = new Lanes128(a.Real).Zip(new Lanes128(b.Real));
        (Lanes128 Low, Lanes128 High) imaginary = new Lanes128(a.Imaginary).Zip(new Lanes128(b.Imaginary));
        return (new(real.Low.Vector, imaginary.Low.Vector), new(real.High.Vector, imaginary.High.Vector));
    }
}
