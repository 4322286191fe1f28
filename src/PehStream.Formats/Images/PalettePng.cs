using System.Buffers.Binary;
using System.Drawing;
using System.IO.Compression;
using System.IO.Hashing;

namespace PehStream.Formats.Images;

/// <summary>Writes a PNG of up to 256 colours. OxyPlot's own encoder does not compress.</summary>
internal static class PalettePng
{
    private const byte BitsPerPixel = 8;
    private const byte IndexedColor = 3;
    private const byte NoRowFilter = 0;

    private static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The rows go from the top down, and each pixel is an index into the palette.</summary>
    public static byte[] Of(IReadOnlyList<byte[]> rows, IEnumerable<Color> palette)
    {
        byte[] header = [.. BigEndian((uint)rows[0].Length), .. BigEndian((uint)rows.Count), BitsPerPixel, IndexedColor, 0, 0, 0];
        byte[] colors = [.. palette.SelectMany(color => new[] { color.R, color.G, color.B })];
        return
        [
            .. Signature,
            .. Chunk("IHDR"u8, header),
            .. Chunk("PLTE"u8, colors),
            .. Chunk("IDAT"u8, Compressed(rows)),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Compressed(IEnumerable<byte[]> rows)
    {
        using var bytes = new MemoryStream();
        using (var compressor = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            foreach (byte[] row in rows)
            {
                compressor.WriteByte(NoRowFilter);
                compressor.Write(row);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] content)
    {
        byte[] body = [.. type, .. content];
        return [.. BigEndian((uint)content.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
