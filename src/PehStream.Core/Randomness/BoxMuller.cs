using System.Runtime.CompilerServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Randomness;

/// <summary>
/// The Box-Muller transform in correctly rounded float operations alone, so that every processor gives the same bits.
/// The polynomials are minimax fits; a sample is within one part in a million of its radius.
/// </summary>
internal static class BoxMuller
{
    /// <summary>The uniform variate is kept as a float between 0 and 2^31, which saves scaling it.</summary>
    public const int UniformBits = 31;

    private const int MantissaBits = 23;
    private const int ExponentMask = -1 << MantissaBits;
    private const int RootHalfBits = 0x3F3504F3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Uniform<T>(T bits)
        where T : struct, ILanes<T> =>
        bits.ShiftRightUInt32(32 - UniformBits).Int32ToFloat() + T.Of(0.5f);

    /// <summary>The uniform variate with 64 more bits behind the point, which takes the tail from 6.7 sigma to 11.5.</summary>
    public static float FineUniform(uint bits, ulong moreBits) =>
        (float)((bits >> (32 - UniformBits)) + Math.ScaleB(moreBits + 0.5, -64));

    /// <summary>
    /// -log2 u. The radius is its root times sqrt(2 ln 2), a factor that is in the coefficients of <see cref="FinishTurn"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Depth<T>(T uniform)
        where T : struct, ILanes<T> => FinishDepth(StartDepth(uniform));

    /// <summary>
    /// The first half of <see cref="Depth"/>: the exponent of u, times 2^23, and the ratio from which the rest follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Exponent, T Ratio) StartDepth<T>(T uniform)
        where T : struct, ILanes<T>
    {
        // u = 2^exponent * m with the mantissa m within sqrt 2 of 1, where log2 is a short series in (1 - m) / (1 + m).
        // The exponent stays where a float keeps it, and m stays 2^31 times too large, as the uniform is. That saves shifts.
        T one = T.Of(1L << UniformBits);
        T exponent = uniform.SubtractInt32(T.OfInt32(RootHalfBits + (UniformBits << MantissaBits))) & T.OfInt32(ExponentMask);
        T mantissa = uniform.SubtractInt32(exponent);
        return (exponent.Int32ToFloat(), (one - mantissa) / (one + mantissa));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FinishDepth<T>((T Exponent, T Ratio) started)
        where T : struct, ILanes<T>
    {
        T square = started.Ratio * started.Ratio;
        T series = ((T.Of(0.59578177f) * square) + T.Of(0.961588303f)) * square + T.Of(2.88539042f);
        return (started.Ratio * series).AddExactProduct(started.Exponent, T.Of(-1f / (1 << MantissaBits)));
    }

    /// <summary>
    /// The radius of a depth, and a random angle with its square. The upper bits pick a point on a half circle, and the lowest
    /// picks the half, as the radius's sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Radius, T QuarterTurns, T Square) StartTurn<T>(T depth, T bits)
        where T : struct, ILanes<T>
    {
        T quarterTurns = bits.Int32ToFloat() * T.Of(1f / (1L << 31));
        return (depth.Sqrt() ^ bits.ShiftLeftInt32(31), quarterTurns, quarterTurns * quarterTurns);
    }

    /// <summary>Turns the radius by the angle, which gives two samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Cosine, T Sine) FinishTurn<T>((T Radius, T QuarterTurns, T Square) started)
        where T : struct, ILanes<T>
    {
        (T radius, T quarterTurns, T square) = started;
        T fourth = square * square;

        T evenLow = (T.Of(-1.45256864f) * square) + T.Of(1.17740997f);
        T evenHigh = (T.Of(-0.0245026386f) * square) + T.Of(0.298650927f) + (T.Of(0.00101044059f) * fourth);
        T cosine = radius * (evenLow + (evenHigh * fourth));

        T oddLow = (T.Of(-0.760480707f) * square) + T.Of(1.84946508f);
        T oddHigh = (T.Of(-0.00510181801f) * square) + T.Of(0.0935267759f);
        return (cosine, radius * quarterTurns * (oddLow + (oddHigh * fourth)));
    }
}
