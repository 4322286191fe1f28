using PehStream.Core;
using PehStream.Formats.Tables.Readers;
using PureHDF;

namespace PehStream.Formats.Strain;

/// <summary>Reads HDF5 by the types that a file declares, since PureHDF converts none and would reinterpret the bits.</summary>
internal static class Hdf5
{
    public const string Remedy =
        "If it is damaged or cut short, fetch it again. If it is big-endian or uses LZF, save it little-endian, with gzip.";

    /// <summary>Runs a read, and turns the many exceptions that a damaged file can cause into one message.</summary>
    public static T Guarded<T>(string path, Func<T> read, string remedy = Remedy)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{path} cannot be read as HDF5 ({error.Message}).\n{remedy}", error);
        }
    }

    /// <summary>The first of these attributes that the object has, as a number.</summary>
    public static double? Number(IH5Object owner, params string[] names) =>
        names.Where(owner.AttributeExists).Select(owner.Attribute).FirstOrDefault() is { } attribute ? Number(attribute) : null;

    public static double? Number(IH5Attribute attribute) => Numbers(attribute) is [var first, ..] ? first : null;

    /// <summary>Its values that are numbers, or texts of them. PureHDF refuses an attribute that is big-endian.</summary>
    public static double[] Numbers(IH5Attribute attribute)
    {
        if (attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength)
        {
            return [.. attribute.Read<string[]>().Select(text => Text.Numbers.Parse(text)).OfType<double>()];
        }

        return NumberOf(attribute.Type) switch
        {
            null => [],
            { Bytes: sizeof(byte) } number => Array.ConvertAll(attribute.Read<byte[]>(), bits => number.ValueOf(bits)),
            { Bytes: sizeof(ushort) } number => Array.ConvertAll(attribute.Read<ushort[]>(), bits => number.ValueOf(bits)),
            { Bytes: sizeof(uint) } number => Array.ConvertAll(attribute.Read<uint[]>(), bits => number.ValueOf(bits)),
            { } number => Array.ConvertAll(attribute.Read<ulong[]>(), number.ValueOf),
        };
    }

    public static bool HoldsReals(IH5Dataset dataset) => KindOf(dataset) == NumberKind.Real;

    /// <summary>Null for a dataset of anything but numbers.</summary>
    public static double[]? Numbers(IH5Dataset dataset)
    {
        if (NumberOf(dataset.Type) is not { } number)
        {
            return null;
        }

        byte[] bytes = dataset.Read<byte[]>();
        double[] values = new double[bytes.Length / number.Bytes];
        number.ReadEach(bytes, strideBytes: number.Bytes, values);
        return values;
    }

    /// <summary>How this type stores a number, or null if it is none. NumPy's booleans are enumerations.</summary>
    public static BinaryNumber? NumberOf(IH5DataType type)
    {
        IH5DataType stored = type.Class == H5DataTypeClass.Enumerated ? type.Enumeration.BaseType : type;
        return KindOf(stored) is { } kind ? new BinaryNumber(kind, stored.Size, Hdf5Storage.IsBigEndian(stored)) : null;
    }

    /// <summary>Null for a dataset of anything but integers, floats or doubles.</summary>
    public static NumberKind? KindOf(IH5Dataset dataset) => KindOf(dataset.Type);

    private static NumberKind? KindOf(IH5DataType type) => type switch
    {
        { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } =>
            type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned,
        { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } => NumberKind.Real,
        _ => null,
    };
}
