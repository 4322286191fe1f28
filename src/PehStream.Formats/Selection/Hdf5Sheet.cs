using PehStream.Core;
using PehStream.Formats.Strain;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Tables.Units;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Selection;

/// <summary>
/// Injections in the HDF5 layouts of LIGO, Virgo and KAGRA: up to O3 a group of columns, and since O4 one table of records.
/// </summary>
internal sealed class Hdf5Sheet : Sheet
{
    private const string GroupName = "injections";
    private const string TableName = "events";
    private const int MostRows = 100_000_000;

    /// <summary>A record has some hundred fields, so a table is read in blocks.</summary>
    private const int BlockRows = 16_384;

    private readonly NativeFile _file;
    private readonly IH5Object _data;

    private Hdf5Sheet(string path, NativeFile file)
    {
        Name = path;
        _file = file;
        _data = file.LinkExists(GroupName) ? file.Get(GroupName) : file.LinkExists(TableName) ? file.Get(TableName) : file;
        IH5Dataset[] lists = _data is IH5Group group ? [.. group.Children().OfType<IH5Dataset>()] : [(IH5Dataset)_data];
        lists = Array.FindAll(lists, list => list.Space.Dimensions is [> 0 and <= MostRows]);
        Columns = _data is IH5Dataset { Type.Class: H5DataTypeClass.Compound } table
            ? [.. table.Type.Compound.Members.Select(member => member.Name)]
            : [.. lists.Select(list => list.Name)];
        if (lists.Length == 0 || !InjectionReader.IsHeader(Columns))
        {
            throw new InputException(
                $"{path} has no injections: no group '{GroupName}' or table '{TableName}' with their masses.");
        }

        RowCount = (int)lists.Max(list => list.Space.Dimensions[0]);
    }

    public override string Name { get; }

    public override string[] Columns { get; }

    public override int RowCount { get; }

    public override bool? HasSpinsInDensity => true;

    public static T Read<T>(string path, Func<Sheet, T> read) => Hdf5.Guarded(path, () =>
    {
        using NativeFile file = H5File.OpenRead(path);
        return read(new Hdf5Sheet(path, file));
    });

    public override double[] Numbers(string column) => _data is IH5Group group
        ? Whole(column, Hdf5.Numbers(group.Dataset(column)))
        : Field((IH5Dataset)_data, column);

    public override string[] Texts(string column) =>
        (_data as IH5Group)?.Dataset(column) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } list
            ? Whole(column, list.Read<string[]>())
            : Array.ConvertAll(Numbers(column), Text.Numbers.Exact);

    public override double? Stated(params string[] names) => Hdf5.Number(_data, names) ?? Hdf5.Number(_file, names);

    public override double UnitMpc(string column) =>
        DistanceColumn.UnitOf(InputTable.OfRows(Name, [column], rows: []), column: 0).Mpc;

    protected override string PlaceOf(int row) => $"row {row} (counted from 0)";

    private T[] Whole<T>(string column, T[]? values) => values?.Length == RowCount
        ? values
        : throw new InputException($"In {Name}, {column} must be a list of {RowCount:N0} numbers, as the other columns are.");

    private double[] Field(IH5Dataset table, string column)
    {
        CompoundMember member = table.Type.Compound.Members.First(each => each.Name == column);
        BinaryNumber number =
            Hdf5.NumberOf(member.Type) ?? throw new InputException($"In {Name}, the field {column} must hold numbers.");

        double[] values = new double[RowCount];
        for (int first = 0; first < RowCount; first += BlockRows)
        {
            int count = Math.Min(BlockRows, RowCount - first);
            byte[] block = table.Read<byte[]>(new HyperslabSelection((ulong)first, (ulong)count));
            number.ReadEach(block.AsSpan(member.Offset), strideBytes: table.Type.Size, values.AsSpan(first, count));
        }

        return values;
    }
}
