using System.Buffers.Binary;
using System.IO.Compression;

namespace PehStream.Formats.Text;

/// <summary>Unpacks a gzip file, and fails at its end if it was cut short, which <see cref="GZipStream"/> does not.</summary>
internal sealed class CheckedGzipStream(Stream file) : GZipStream(file, CompressionMode.Decompress)
{
    private long _unpackedBytes;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int readBytes = base.Read(buffer, offset, count);
        _unpackedBytes += readBytes;

        // A whole file ends with the length of its last part. A cut one ends with what amounts to a random number.
        bool isCut = readBytes == 0 && count > 0 && StatedBytes() > _unpackedBytes;
        return isCut ? throw new InvalidDataException("The file is cut short.") : readBytes;
    }

    private uint StatedBytes()
    {
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        BaseStream.Position = Math.Max(0, BaseStream.Length - trailer.Length);
        BaseStream.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }
}
