using System.Buffers;
using System.Buffers.Binary;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>Writes structures, with their checksums and the file's. Small pieces are gathered into few writes.</summary>
internal sealed class GwfOutput(Stream stream)
{
    private readonly ArrayBufferWriter<byte> _pending = new(initialCapacity: 8192);
    private Cksum _written;

    public long Position => _written.Length + _pending.WrittenCount;

    /// <summary>The dictionary's entries for some kinds, each kind's apart, numbered as they are in this order.</summary>
    public static Dictionary<GwfKind, byte[]> Describe(params GwfKind[] kinds)
    {
        Dictionary<GwfKind, byte[]> descriptions = [];
        int elements = 0;
        foreach (GwfKind kind in kinds)
        {
            using var bytes = new MemoryStream();
            var output = new GwfOutput(bytes);
            output.Write(GwfKind.Heading, descriptions.Count, new() { ["name"] = kind.Name, ["class"] = kind.Class });
            foreach (GwfField field in kind.Fields)
            {
                output.Write(GwfKind.Element, elements++, new() { ["name"] = field.Name, ["class"] = field.Declaration });
            }

            output.Flush();
            descriptions[kind] = bytes.ToArray();
        }

        return descriptions;
    }

    public void Write(ReadOnlySpan<byte> bytes) => _pending.Write(bytes);

    public void Write(GwfKind kind, int instance, Dictionary<string, object> values, ReadOnlySpan<byte> samples = default)
    {
        var structure = new GwfEncoder(kind, instance, samples.Length, values);
        Write(structure.Head);
        var sum = Cksum.Of(structure.Head);
        if (!samples.IsEmpty)
        {
            // One pass over the samples serves both the structure's checksum and the file's.
            var ofSamples = Cksum.Of(samples);
            Flush();
            stream.Write(samples);
            _written = _written.Append(ofSamples);
            sum = sum.Append(ofSamples);
        }

        Write(structure.Tail);
        WriteChecksum(sum.Append(structure.Tail));
    }

    /// <summary>Ends the file with the checksum of all that came before.</summary>
    public void Complete()
    {
        WriteChecksum(_written.Append(_pending.WrittenSpan));
        Flush();
    }

    private void WriteChecksum(Cksum sum)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(_pending.GetSpan(sizeof(uint)), sum.Value);
        _pending.Advance(sizeof(uint));
    }

    private void Flush()
    {
        stream.Write(_pending.WrittenSpan);
        _written = _written.Append(_pending.WrittenSpan);
        _pending.ResetWrittenCount();
    }
}
