using System.Collections;
using System.Reflection;
using System.Reflection.Emit;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Export;

/// <summary>
/// Rows as PureHDF takes them for a compound dataset: an array of a struct. That struct is made at run time, with a field
/// for each column. HDF5 has no empty cell, so a missing integer is 0 and a missing real number is NaN.
/// </summary>
internal sealed class Hdf5Rows
{
    private readonly Type _rowType;
    private readonly FieldInfo[] _fields;
    private readonly IList _rows;

    public Hdf5Rows(IReadOnlyList<ColumnHeading> columns)
    {
        _rowType = DefineStruct(columns);
        _fields = [.. columns.Select(column => _rowType.GetField(column.Name)!)];
        _rows = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(_rowType))!;
    }

    public void Add(object?[] cells)
    {
        object row = Activator.CreateInstance(_rowType)!;
        for (int i = 0; i < cells.Length; i++)
        {
            _fields[i].SetValue(row, cells[i] ?? Missing(_fields[i].FieldType));
        }

        _rows.Add(row);
    }

    public Array ToArray()
    {
        var array = Array.CreateInstance(_rowType, _rows.Count);
        _rows.CopyTo(array, 0);
        return array;
    }

    private static object? Missing(Type cellType) => Type.GetTypeCode(cellType) switch
    {
        TypeCode.Double => double.NaN,
        TypeCode.String => "",
        _ => null,
    };

    private static Type DefineStruct(IReadOnlyList<ColumnHeading> columns)
    {
        const string Name = "Hdf5Row";
        const TypeAttributes Struct = TypeAttributes.Public | TypeAttributes.Sealed | TypeAttributes.SequentialLayout;
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(Name), AssemblyBuilderAccess.Run);
        TypeBuilder row = assembly.DefineDynamicModule(Name).DefineType(Name, Struct, typeof(ValueType));
        foreach ((string name, Type cellType) in columns)
        {
            row.DefineField(name, Nullable.GetUnderlyingType(cellType) ?? cellType, FieldAttributes.Public);
        }

        return row.CreateType();
    }
}
