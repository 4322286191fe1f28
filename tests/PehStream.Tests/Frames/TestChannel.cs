using System.IO.Compression;
using System.Numerics;

namespace PehStream.Tests.Frames;

/// <summary>A channel for <see cref="GwfBuilder"/>, which packs its own samples in the plainest way.</summary>
internal sealed record TestChannel(string Name, Array Values, double RateHz = 1024)
{
    private const int BlockWords = 3;

    private static readonly string[] TypesByCode =
        "SByte Int16 Double Single Int32 Int64 - - - UInt16 UInt32 UInt64 Byte".Split(' ');

    public string Kind { get; init; } = "FrProcData";

    /// <summary>One of raw, zlib, zstd and zeros. With "diff-" before it, differences are packed.</summary>
    public string Packing { get; init; } = "raw";

    public int DataValid { get; init; }

    public int ProcType { get; init; } = 1;

    public double TimeOffset { get; init; }

    public double StartX { get; init; }

    public int TypeCode => Array.IndexOf(TypesByCode, Values.GetType().GetElementType()!.Name);

    private int WordBytes => Buffer.ByteLength(Values) / Values.Length;

    public int CompressCode(int version, bool isBigEndian)
    {
        int scheme = version == 9
            ? Packing switch { "raw" => 0, "diff-zeros" => 1, "zlib" => 2, "diff-zlib" => 4, "zstd" => 8, _ => 16 }
            : Packing switch { "raw" => 0, "zlib" => 1, "diff-zlib" => 3, _ => WordBytes switch { 2 => 5, 4 => 8, _ => 10 } };
        return scheme + (isBigEndian ? 0 : version == 9 ? 0x8000 : 256);
    }

    public byte[] Packed(bool isBigEndian)
    {
        byte[] bytes = new byte[Buffer.ByteLength(Values)];
        Buffer.BlockCopy(Values, 0, bytes, 0, bytes.Length);
        ulong[] words = [.. bytes.Chunk(WordBytes).Select(word => (ulong)new BigInteger(word, isUnsigned: true))];
        if (Packing.StartsWith("diff-", StringComparison.Ordinal))
        {
            words = [.. words.Zip(words.Prepend(0UL), (word, previous) => word - previous)];
        }

        byte[] plain = [.. words.SelectMany(word => BitConverter.GetBytes(word)[..WordBytes])];
        bytes = Packing == "diff-zeros" ? Suppress(words) : plain;
        bytes = isBigEndian ? [.. bytes.Chunk(WordBytes).SelectMany(Enumerable.Reverse)] : bytes;
        return Packing.Split('-')[^1] switch { "zlib" => Zlib(bytes), "zstd" => Zstd(bytes), _ => bytes };
    }

    private static byte[] Zlib(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor();
        return compressor.Wrap(bytes).ToArray();
    }

    private byte[] Suppress(ulong[] differences)
    {
        int wordBits = 8 * WordBytes;
        List<bool> bits = [];
        void Put(ulong value, int count) => bits.AddRange(Enumerable.Range(0, count).Select(bit => ((value >> bit) & 1) == 1));
        long Signed(ulong word) => (long)word << (64 - wordBits) >> (64 - wordBits);

        Put(BlockWords, 16);
        foreach (ulong[] block in differences.Chunk(BlockWords))
        {
            int width = (int)Math.Min(wordBits, 1 + block.Max(word => BigInteger.Abs(Signed(word)).GetBitLength()));
            Put((ulong)width - 1, int.Log2(wordBits));
            Array.ForEach(block, word => Put(word + (1UL << (width - 1)) - 1, width == 1 ? 0 : width));
        }

        Put(0, (wordBits - (bits.Count % wordBits)) % wordBits);
        return [.. bits.Chunk(8).Select(eight => (byte)eight.Select((isSet, bit) => isSet ? 1 << bit : 0).Sum())];
    }
}
