using PehStream.Core;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Decodes the lists of one HDF5 file as columns, and keeps count of their size, since they may be packed.</summary>
internal sealed class Hdf5Columns(string name)
{
    private double _unpackedBytes;

    public static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String
            || type is { Class: H5DataTypeClass.VariableLength, VariableLength.BaseType.Size: 1 };

    /// <summary>An attribute's text or first number, or null if it is of another type or is long.</summary>
    public static string? TextOf(IH5Attribute attribute)
    {
        const int MaxValues = 100;
        double count = attribute.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        if (attribute.Space.Type == H5DataspaceType.Null || count is 0 or > MaxValues)
        {
            return null;
        }

        if (IsText(attribute.Type))
        {
            return string.Join(", ", attribute.Read<string[]>());
        }

        bool isNumber = Hdf5.NumberOf(attribute.Type) is { IsBigEndian: false };
        return isNumber && Hdf5.Number(attribute) is { } number ? Numbers.Exact(number) : null;
    }

    /// <summary>
    /// The fields of a list of records, or else the list itself. Those with several values in a cell are left out.
    /// </summary>
    public List<InputColumn> Of(NativeDataset list)
    {
        int rows = Admit(list);
        T[] Read<T>() => rows == 0 ? [] : list.Read<T[]>();
        if (list.Type.Class != H5DataTypeClass.Compound)
        {
            InputColumn? column = IsText(list.Type)
                ? TextsOf(list.Name, Read<string?>())
                : ColumnOf(list.Name, list.Type, new Cells(Read<byte>, rows, list.Type.Size, Offset: 0));
            return column is null ? [] : [column];
        }

        CompoundMember[] fields = list.Type.Compound.Members;
        if (Array.Exists(fields, field => field.Type.Class is H5DataTypeClass.VariableLength or H5DataTypeClass.Reference))
        {
            // Values of varying length are kept apart from their records, and only PureHDF's slow way of reading fetches them.
            Dictionary<string, object?>[] records = Read<Dictionary<string, object?>>();
            object?[] ValuesOf(CompoundMember field) => Array.ConvertAll(records, record => record[field.Name]);
            return [.. fields.Select(field => FieldOf(field, ValuesOf(field))).OfType<InputColumn>()];
        }

        byte[] bytes = Read<byte>();
        Cells CellsOf(CompoundMember field) => new(() => bytes, rows, list.Type.Size, field.Offset);
        return [.. fields.Select(field => ColumnOf(field.Name, field.Type, CellsOf(field))).OfType<InputColumn>()];
    }

    private static InputColumn.OfTexts TextsOf(string heading, object?[] cells) =>
        new(heading, Array.ConvertAll(cells, cell => (cell as string)?.Trim() ?? ""));

    /// <summary>PureHDF has taken the numbers as little-endian, so they are read again from their bytes.</summary>
    private static InputColumn? FieldOf(CompoundMember field, object?[] cells)
    {
        byte[] Bytes()
        {
            var numbers = Array.CreateInstance(cells.FirstOrDefault()?.GetType() ?? typeof(byte), cells.Length);
            cells.CopyTo(numbers, 0);
            byte[] bytes = new byte[cells.Length * field.Type.Size];
            Buffer.BlockCopy(numbers, 0, bytes, 0, bytes.Length);
            return bytes;
        }

        return IsText(field.Type)
            ? TextsOf(field.Name, cells)
            : ColumnOf(field.Name, field.Type, new Cells(Bytes, cells.Length, field.Type.Size, Offset: 0));
    }

    private static InputColumn? ColumnOf(string heading, IH5DataType type, Cells cells)
    {
        if (type.Class == H5DataTypeClass.String)
        {
            return new InputColumn.OfTexts(heading, cells.Map(cell => BinaryNumber.TextOf(cell.AsSpan(0, type.Size))));
        }

        return Hdf5.NumberOf(type) is { } number
            ? new InputColumn.OfNumbers(heading, cells.Map(cell => number.Read(cell))) { IsSingle = number.IsSingle }
            : null;
    }

    /// <summary>The number of rows of a list that may be read.</summary>
    private int Admit(NativeDataset list)
    {
        if (Hdf5Storage.IsElsewhere(list))
        {
            throw new InputException(
                $"{name} keeps {Spelling.Quote(list.Name)} in another file, which is never opened. Save it in this one.");
        }

        double rows = list.Space.Dimensions[0];
        double chunkRows = list.Layout.Class == H5DataLayoutClass.Chunked ? list.Layout.Chunks[0] : 0;
        _unpackedBytes += Math.Max(rows, chunkRows) * (uint)list.Type.Size;
        return _unpackedBytes <= TableLimits.MaxBytes && list.Type.Size > 0
            ? (int)rows
            : throw TableLimits.TooLargeUnpacked(name);
    }

    /// <summary>Where one field lies in the bytes of all the rows.</summary>
    private sealed record Cells(Func<byte[]> Bytes, int Rows, int RowBytes, int Offset)
    {
        public T[] Map<T>(Func<ArraySegment<byte>, T> read)
        {
            byte[] bytes = Bytes();
            ArraySegment<byte> CellAt(int row) => new(bytes, (row * RowBytes) + Offset, RowBytes - Offset);
            return [.. Enumerable.Range(0, Rows).Select(CellAt).Select(read)];
        }
    }
}
