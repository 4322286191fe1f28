using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>A structure's little-endian bytes up to its checksum, but for a vector's samples, which are never copied.</summary>
internal sealed class GwfEncoder
{
    private readonly List<byte> _bytes = new(capacity: 512);
    private readonly int _samplesAt = -1;

    /// <param name="kind">It gives the order and the types of the fields.</param>
    /// <param name="instance">The structure's number within its class.</param>
    /// <param name="sampleBytes">How many bytes of samples are to go between the head and the tail.</param>
    /// <param name="values">By field. Any other field is zero, null or empty. A lone value does for an array of one.</param>
    public GwfEncoder(GwfKind kind, int instance, int sampleBytes, Dictionary<string, object> values)
    {
        const int HasChecksum = 1;
        AddInteger(0, sizeof(long));
        AddInteger(HasChecksum, sizeof(byte));
        AddInteger(kind.Class, sizeof(byte));
        AddInteger(instance, sizeof(uint));
        int checksumPlace = kind.PlaceOf("chkSum");
        foreach (GwfField field in kind.Fields.Take(checksumPlace))
        {
            _samplesAt = field.Declaration == "CHAR[nBytes]" ? _bytes.Count : _samplesAt;
            AddField(field, values.GetValueOrDefault(field.Name));
        }

        _samplesAt = _samplesAt < 0 ? _bytes.Count : _samplesAt;
        int checksumBytes = (kind.Fields.Count - checksumPlace) * sizeof(uint);
        BinaryPrimitives.WriteInt64LittleEndian(Bytes, (long)_bytes.Count + sampleBytes + checksumBytes);
    }

    public ReadOnlySpan<byte> Head => Bytes[.._samplesAt];

    public ReadOnlySpan<byte> Tail => Bytes[_samplesAt..];

    private Span<byte> Bytes => CollectionsMarshal.AsSpan(_bytes);

    private void AddField(GwfField field, object? value)
    {
        if (value is Array array)
        {
            foreach (object each in array)
            {
                AddValue(field, each);
            }
        }
        else if (value is not null || field.Counts.Count == 0)
        {
            AddValue(field, value);
        }
    }

    private void AddValue(GwfField field, object? value)
    {
        if (field.Type == GwfFieldType.Text)
        {
            byte[] letters = Encoding.ASCII.GetBytes($"{value}\0");
            AddInteger(letters.Length, field.Bytes);
            _bytes.AddRange(letters);
        }
        else if (field.Type == GwfFieldType.Real)
        {
            double real = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            bool isSingle = field.Bytes == sizeof(float);
            long bits = isSingle ? BitConverter.SingleToInt32Bits((float)real) : BitConverter.DoubleToInt64Bits(real);
            AddInteger(bits, field.Bytes);
        }
        else if (field.Type == GwfFieldType.Pointer)
        {
            (int classNumber, int instance) = value is (GwfKind kind, int number) ? (kind.Class, number) : (0, 0);
            AddInteger(classNumber, sizeof(ushort));
            AddInteger(instance, sizeof(uint));
        }
        else
        {
            AddInteger(Convert.ToInt64(value, CultureInfo.InvariantCulture), field.Bytes);
        }
    }

    private void AddInteger(long value, int bytes)
    {
        Span<byte> all = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(all, value);
        _bytes.AddRange(all[..bytes]);
    }
}
