using System.Buffers.Binary;
using System.Text;
using PehStream.Core;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Decodes a VOTable's BINARY or BINARY2 stream. A cell of several numbers is left blank.</summary>
internal sealed class VoBinaryRows(byte[] bytes, List<VoField> fields, bool hasNullFlags, string name)
{
    private int _position;

    public InputTable Read()
    {
        Decoder[] decoders = [.. fields.Select(DecoderOf)];
        int rows = 0;
        while (_position < bytes.Length)
        {
            TableLimits.CheckSize(++rows, fields.Count, name);
            int rowStart = _position;
            ReadOnlySpan<byte> nullFlags = Take(hasNullFlags ? (fields.Count + 7) / 8 : 0);
            for (int field = 0; field < decoders.Length; field++)
            {
                bool isNull = hasNullFlags && (nullFlags[field / 8] & (0x80 >> (field % 8))) != 0;
                ReadCell(decoders[field], isNull);
            }

            if (_position == rowStart)
            {
                throw Damaged("its rows have no length");
            }
        }

        InputColumn ColumnOf(Decoder each) => each.Number is null
            ? each.Field.WithTexts(each.Texts)
            : each.Field.WithNumbers(each.Values);
        return new InputTable(name, Array.ConvertAll(decoders, ColumnOf), rows);
    }

    private static string TextOf(string dataType, ReadOnlySpan<byte> cell) => dataType switch
    {
        "char" or "boolean" => BinaryNumber.TextOf(cell),
        "unicodechar" => Encoding.BigEndianUnicode.GetString(cell).Split('\0')[0].Trim(),
        "bit" when cell.Length == 1 => cell[0] == 0 ? "false" : "true",
        _ => "",
    };

    private Decoder DecoderOf(VoField field)
    {
        (NumberKind? kind, int bits) = field.DataType switch
        {
            "bit" => (null, 1),
            "boolean" or "char" => (null, 8),
            "unicodechar" => (null, 16),
            "unsignedbyte" => (NumberKind.Unsigned, 8),
            "short" => (NumberKind.Signed, 16),
            "int" => (NumberKind.Signed, 32),
            "long" => (NumberKind.Signed, 64),
            "float" => (NumberKind.Real, 32),
            "double" => (NumberKind.Real, 64),
            "floatcomplex" => (null, 64),
            "doublecomplex" => ((NumberKind?)null, 128),
            _ => throw Damaged($"the field {Spelling.Quote(field.Name)} has an unknown datatype"),
        };

        // The last length of a varying array is not fixed, but stands before each cell.
        string[] lengths = field.ArraySize.Split('x', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool varies = field.ArraySize.EndsWith('*');
        double count =
            lengths[..^(varies ? 1 : 0)].Aggregate(1.0, (product, length) => product * (Numbers.Parse(length) ?? double.NaN));
        bool isOneNumber = kind is not null && count == 1 && !varies;
        return new Decoder(
            field, count * bits, varies, isOneNumber ? new BinaryNumber(kind!.Value, bits / 8, IsBigEndian: true) : null);
    }

    private void ReadCell(Decoder decoder, bool isNull)
    {
        double repeats = decoder.Varies ? BinaryPrimitives.ReadUInt32BigEndian(Take(sizeof(uint))) : 1;
        ReadOnlySpan<byte> cell = Take(Math.Ceiling(repeats * decoder.Bits / 8));
        if (decoder.Number is { } number)
        {
            decoder.Values.Add(isNull ? double.NaN : number.Read(cell));
        }
        else
        {
            decoder.Texts.Add(isNull ? "" : TextOf(decoder.Field.DataType, cell));
        }
    }

    private ReadOnlySpan<byte> Take(double count)
    {
        if (!(count >= 0 && count <= bytes.Length - _position))
        {
            throw Damaged("its stream ends within a row");
        }

        _position += (int)count;
        return bytes.AsSpan(_position - (int)count, (int)count);
    }

    private InputException Damaged(string cause) => new($"{name} is a damaged binary VOTable: {cause}. Fetch it again.");

    /// <summary>How a field is stored, and its cells so far: numbers if it has one in a cell, and otherwise texts.</summary>
    private sealed record Decoder(VoField Field, double Bits, bool Varies, BinaryNumber? Number)
    {
        public List<double> Values { get; } = [];

        public List<string> Texts { get; } = [];
    }
}
