using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Decodes the fields of one FITS table. Those with several values in a cell are left out.</summary>
internal sealed partial class FitsColumns(FitsHeader header, ArraySegment<byte> data)
{
    /// <summary>FITS has no unsigned integers, and shifts signed ones by this.</summary>
    private const ulong UnsignedLongZero = 1UL << 63;

    private readonly int _rowBytes = header.Count("NAXIS1");
    private readonly int _rows = header.Count("NAXIS2");

    private delegate T CellReader<T>(ReadOnlySpan<byte> cell);

    public IEnumerable<InputColumn> Read()
    {
        bool isAscii = header.Text("XTENSION") == "TABLE";
        long usedBytes = 0;
        for (int field = 1; field <= header.Count("TFIELDS"); field++)
        {
            Form form = FormOf(field, isAscii);
            long start = isAscii ? header.Count($"TBCOL{field}") - 1 : usedBytes;
            usedBytes += form.Bytes;
            if (start < 0 || Math.Max(start + form.Bytes, usedBytes) > _rowBytes || (long)_rows * _rowBytes > data.Count)
            {
                throw header.Damaged($"field {field} does not fit in its rows");
            }

            Range place = (int)start..(int)(start + form.Bytes);
            if ((isAscii ? ReadAscii(field, form, place) : ReadBinary(field, form, place)) is { } column)
            {
                yield return Described(column, field);
            }
        }

        if (!isAscii && usedBytes != _rowBytes)
        {
            throw header.Damaged("its fields do not fill its rows");
        }
    }

    private static BinaryNumber? NumberOf(char type) => type switch
    {
        'B' => new(NumberKind.Unsigned, 1, IsBigEndian: true),
        'I' => new(NumberKind.Signed, 2, IsBigEndian: true),
        'J' => new(NumberKind.Signed, 4, IsBigEndian: true),
        'K' => new(NumberKind.Signed, 8, IsBigEndian: true),
        'E' => new(NumberKind.Real, 4, IsBigEndian: true),
        'D' => new(NumberKind.Real, 8, IsBigEndian: true),
        _ => null,
    };

    private Form FormOf(int field, bool isAscii)
    {
        Match match = FormText().Match(header.Text($"TFORM{field}").ToUpperInvariant());
        long Part(string group, long usual) =>
            match.Groups[group].Success ? long.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : usual;

        char type = match.Success ? match.Groups["type"].Value[0] : throw header.Damaged($"TFORM{field} is no format");
        long count = Part("count", usual: 1);
        long bytes = type switch
        {
            _ when isAscii => Part("width", usual: 1),
            'X' => (count + 7) / 8,
            'C' or 'P' => 8 * count,
            'M' or 'Q' => 16 * count,
            _ => count * (NumberOf(type)?.Bytes ?? 1),
        };
        return new Form(type, count, bytes);
    }

    private InputColumn Described(InputColumn column, int field)
    {
        string[] parts =
            [header.Text($"TCOMM{field}"), header.Text($"TTYPE{field}/"), column.Description, header.Text($"TCTYP{field}")];
        return column with
        {
            Name = header.Text($"TTYPE{field}") is { Length: > 0 } given ? given : $"col{field}",
            Unit = VizierColumns.UnitOf(header.Text($"TUNIT{field}")),
            Description = string.Join(", ", parts.Where(part => part.Length > 0)),
        };
    }

    private InputColumn? ReadBinary(int field, Form form, Range place) => (form.Type, form.Count) switch
    {
        ('A', > 0) => new InputColumn.OfTexts("", Cells(place, BinaryNumber.TextOf)),
        ('L', 1) => new InputColumn.OfTexts(
            "", Cells(place, cell => cell[0] switch { (byte)'T' => "true", (byte)'F' => "false", _ => "" })),
        ('D', 2) when header.Text($"TCTYP{field}").Length > 0 => ReadTimePairs(place),
        (_, 1) when NumberOf(form.Type) is { } number => ReadNumbers(field, number, place),
        _ => null,
    };

    /// <summary>A precise time is the sum of two numbers. Astropy writes a Julian date that way.</summary>
    private InputColumn.OfNumbers ReadTimePairs(Range place)
    {
        BinaryNumber part = NumberOf('D')!.Value;
        double[] sums = Cells(place, cell => part.Read(cell) + part.Read(cell[part.Bytes..]));
        return new InputColumn.OfNumbers("", sums) { Description = header.Number("JDREF") == 0 ? "jd" : "" };
    }

    private InputColumn.OfNumbers ReadNumbers(int field, BinaryNumber number, Range place)
    {
        (double scale, double zero) = ScalingOf(field);
        double? missing = number.Kind == NumberKind.Real ? null : header.Number($"TNULL{field}");
        double ValueOf(ReadOnlySpan<byte> cell) => number.Read(cell) switch
        {
            var stored when stored == missing => double.NaN,
            _ when zero == UnsignedLongZero => number.Bits(cell) ^ UnsignedLongZero,
            var stored => zero + (scale * stored),
        };
        return new InputColumn.OfNumbers("", Cells(place, ValueOf)) { IsSingle = number.IsSingle && (scale, zero) == (1, 0) };
    }

    private InputColumn.OfTexts ReadAscii(int field, Form form, Range place)
    {
        (double scale, double zero) = ScalingOf(field);
        string missing = header.Text($"TNULL{field}");
        string TextOf(ReadOnlySpan<byte> cell) => BinaryNumber.TextOf(cell) switch
        {
            var text when text == missing => "",
            var text when form.Type != 'A' && Numbers.Parse(text.Replace('D', 'E')) is { } stored =>
                Numbers.Exact(zero + (scale * stored)),
            var text => text,
        };
        return new InputColumn.OfTexts("", Cells(place, TextOf));
    }

    private (double Scale, double Zero) ScalingOf(int field) =>
        (header.Number($"TSCAL{field}") ?? 1, header.Number($"TZERO{field}") ?? 0);

    private T[] Cells<T>(Range place, CellReader<T> read)
    {
        var cells = new T[_rows];
        for (int row = 0; row < _rows; row++)
        {
            cells[row] = read(data.AsSpan(row * _rowBytes, _rowBytes)[place]);
        }

        return cells;
    }

    [GeneratedRegex(@"\A(?<count>[0-9]{1,9})?(?<type>[LXBIJKAEDFCMPQ])(?<width>[0-9]{1,9})?")]
    private static partial Regex FormText();

    private readonly record struct Form(char Type, long Count, long Bytes);
}
