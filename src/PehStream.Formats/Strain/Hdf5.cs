using PehStream.Core;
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

    public static double? Number(IH5Attribute attribute) => (attribute.Type.Class, attribute.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double[]>()[0],
        (H5DataTypeClass.FloatingPoint, 4) => attribute.Read<float[]>()[0],
        (H5DataTypeClass.FixedPoint, 8) => attribute.Read<long[]>()[0],
        (H5DataTypeClass.FixedPoint, 4) => attribute.Read<uint[]>()[0],
        (H5DataTypeClass.FixedPoint, 2) => attribute.Read<ushort[]>()[0],
        (H5DataTypeClass.String or H5DataTypeClass.VariableLength, _) => Text.Numbers.Parse(attribute.Read<string[]>()[0]),
        _ => null,
    };

    public static bool HoldsReals(IH5Dataset dataset) => KindOf(dataset) == NumberKind.Real;

    public static double[] Reals(IH5Dataset dataset) =>
        dataset.Type.Size == sizeof(double)
            ? dataset.Read<double[]>()
            : Array.ConvertAll(dataset.Read<float[]>(), value => (double)value);

    /// <summary>Null for a dataset of anything but reals, or integers of 4 or 8 bytes.</summary>
    public static double[]? Numbers(IH5Dataset dataset) => (KindOf(dataset), dataset.Type.Size) switch
    {
        (NumberKind.Real, _) => Reals(dataset),
        (not null, sizeof(long)) => Array.ConvertAll(dataset.Read<long[]>(), value => (double)value),
        (not null, sizeof(int)) => Array.ConvertAll(dataset.Read<int[]>(), value => (double)value),
        _ => null,
    };

    /// <summary>Null for a dataset of anything but integers, floats or doubles.</summary>
    public static NumberKind? KindOf(IH5Dataset dataset) => KindOf(dataset.Type);

    public static NumberKind? KindOf(IH5DataType type) => type switch
    {
        { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } =>
            type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned,
        { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } => NumberKind.Real,
        _ => null,
    };
}
