using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>Steps on samples of 1, 2, 4 or 8 bytes whose type is known only from the file.</summary>
internal static class Words
{
    public static void Reverse(Span<byte> words, int wordBytes)
    {
        switch (wordBytes)
        {
            case sizeof(ushort):
                BinaryPrimitives.ReverseEndianness(As<ushort>(words), As<ushort>(words));
                break;
            case sizeof(uint):
                BinaryPrimitives.ReverseEndianness(As<uint>(words), As<uint>(words));
                break;
            case sizeof(ulong):
                BinaryPrimitives.ReverseEndianness(As<ulong>(words), As<ulong>(words));
                break;
        }
    }

    /// <summary>Turns differences into values, with wrap-around, and gives the last one to carry on from.</summary>
    public static ulong Accumulate(Span<byte> words, int wordBytes, ulong previous) => wordBytes switch
    {
        sizeof(byte) => Accumulate(words, (byte)previous),
        sizeof(ushort) => Accumulate(As<ushort>(words), (ushort)previous),
        sizeof(uint) => Accumulate(As<uint>(words), (uint)previous),
        _ => Accumulate(As<ulong>(words), previous),
    };

    public static void ToDoubles(Span<byte> words, GwfSampleType type, Span<double> values)
    {
        Action<Span<byte>, Span<double>> convert = (type.Kind, type.Bytes) switch
        {
            (NumberKind.Real, sizeof(double)) => Convert<double>,
            (NumberKind.Real, _) => Convert<float>,
            (NumberKind.Signed, sizeof(sbyte)) => Convert<sbyte>,
            (NumberKind.Signed, sizeof(short)) => Convert<short>,
            (NumberKind.Signed, sizeof(int)) => Convert<int>,
            (NumberKind.Signed, _) => Convert<long>,
            (_, sizeof(byte)) => Convert<byte>,
            (_, sizeof(ushort)) => Convert<ushort>,
            (_, sizeof(uint)) => Convert<uint>,
            _ => Convert<ulong>,
        };
        convert(words, values);
    }

    private static Span<T> As<T>(Span<byte> words)
        where T : struct => MemoryMarshal.Cast<byte, T>(words);

    private static void Convert<T>(Span<byte> words, Span<double> values)
        where T : struct, INumberBase<T> => TensorPrimitives.ConvertTruncating<T, double>(As<T>(words), values);

    private static T Accumulate<T>(Span<T> words, T sum)
        where T : IBinaryInteger<T>
    {
        foreach (ref T word in words)
        {
            sum += word;
            word = sum;
        }

        return sum;
    }
}
