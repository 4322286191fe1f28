using System.Globalization;
using System.Text;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// The fields of one structure, by name. Only their positions are kept, so no length in a file decides an allocation.
/// Of an array, the first value is read.
/// </summary>
internal sealed class GwfRecord
{
    /// <summary>As a count, this means none.</summary>
    private const long NoCount = uint.MaxValue;

    private readonly GwfInput _input;

    /// <summary>Where each field starts, and then where the last one ends.</summary>
    private readonly long[] _positions;

    public GwfRecord(GwfInput input, GwfHeader header, GwfStructure structure)
    {
        _input = input;
        Structure = structure;

        // The dictionary's own entries have no checksum field in version 6.
        bool lacksLastField = !header.HasStructureChecksums && structure.Kind.Class <= GwfKind.Element.Class;
        int fields = structure.Kind.Fields.Count - (lacksLastField ? 1 : 0);
        _positions = new long[fields + 1];
        _positions[0] = structure.Start + GwfKind.PrefixBytes;
        for (int place = 0; place < fields; place++)
        {
            _positions[place + 1] = EndOfField(place);
        }

        if (_positions[^1] != structure.End)
        {
            throw Damaged("is longer than its fields");
        }
    }

    public GwfStructure Structure { get; }

    public bool Has(string name) => Structure.Kind.PlaceOf(name) >= 0;

    /// <summary>The bytes of the file that a field takes.</summary>
    public (long Start, long End) Extent(string name)
    {
        int place = Structure.Kind.PlaceOf(name);
        return place >= 0 ? (_positions[place], _positions[place + 1]) : throw Lacks(name);
    }

    public long Integer(string name)
    {
        (long position, int bytes) = Find(name, GwfFieldType.Unsigned);
        return _input.Unsigned(position, bytes);
    }

    public double Real(string name)
    {
        (long position, int bytes) = Find(name, GwfFieldType.Real);
        long bits = _input.Unsigned(position, bytes);
        return bytes == sizeof(float) ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.Int64BitsToDouble(bits);
    }

    public string Text(string name)
    {
        (long position, int bytes) = Find(name, GwfFieldType.Text);
        int length = (int)_input.Unsigned(position, bytes);
        return Encoding.Latin1.GetString(_input.Bytes(position + bytes, length).TrimEnd((byte)0));
    }

    public long Pointer(string name)
    {
        long position = Find(name, GwfFieldType.Pointer).Position;
        return GwfField.PointerTo(_input.Unsigned(position, 2), _input.Unsigned(position + 2, 4));
    }

    public InputException Damaged(string problem) => _input.Damaged(Structure.Start, $"the {Structure.Label} there {problem}");

    private InputException Lacks(string name) =>
        _input.Unsupported(Structure.Start, $"a {Structure.Label} without the usual field {Spelling.Quote(name)}");

    private (long Position, int Bytes) Find(string name, GwfFieldType type)
    {
        (long start, long end) = Extent(name);
        GwfField field = Structure.Kind.Fields[Structure.Kind.PlaceOf(name)];
        return field.Type == type && start < end ? (start, field.Bytes) : throw Lacks(name);
    }

    private long EndOfField(int place)
    {
        GwfField field = Structure.Kind.Fields[place];
        if (field.Type == GwfFieldType.Unknown)
        {
            throw _input.Unsupported(Structure.Start, $"a field of the type {Spelling.Quote(field.Declaration)}");
        }

        long position = _positions[place];
        long count = CountOf(field, place);
        if (field.Type != GwfFieldType.Text)
        {
            return Advance(position, (Int128)count * field.Bytes);
        }

        for (long i = 0; i < count; i++)
        {
            long lettersAt = Advance(position, field.Bytes);
            position = Advance(lettersAt, _input.Unsigned(position, field.Bytes));
        }

        return position;
    }

    private long CountOf(GwfField field, int place)
    {
        long count = 1;
        for (int i = 0; i < field.Counts.Count; i++)
        {
            string name = field.Counts[i];
            if (!long.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out long factor))
            {
                factor = Structure.Kind.PlaceOf(name) < place ? Integer(name) : throw Lacks(name);
            }

            count = factor == NoCount ? 0 : long.CreateSaturating((Int128)count * (ulong)factor);
        }

        return count;
    }

    private long Advance(long position, Int128 bytes) =>
        bytes <= Structure.End - position ? position + (long)bytes : throw Damaged("is shorter than its fields");
}
