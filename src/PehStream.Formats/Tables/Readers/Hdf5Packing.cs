using PehStream.Core;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PureHDF;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Undoes the scaling of a list, and blanks its missing cells, by the conventions of netCDF.</summary>
internal static class Hdf5Packing
{
    public static double[] Unpacked(double[] stored, IH5Dataset list, string fileName)
    {
        double? Stated(string key) => list.AttributeExists(key)
            ? SoleNumberOf(list.Attribute(key)) ?? throw new InputException(
                $"In {fileName}, the {key} of {Spelling.Quote(list.Name)} is not one little-endian number, "
                    + "so the values cannot be unpacked. Save them without it, as plain numbers with NaN where one is missing.")
            : null;

        double? fill = Stated("_FillValue");
        double? missing = Stated("missing_value");
        double scale = Stated("scale_factor") ?? 1;
        double offset = Stated("add_offset") ?? 0;
        return Array.ConvertAll(stored, value => value == fill || value == missing ? double.NaN : offset + (scale * value));
    }

    private static double? SoleNumberOf(IH5Attribute attribute)
    {
        bool isOneValue = attribute.Space is { Type: not H5DataspaceType.Null, Dimensions: [] or [1] };
        return isOneValue && Hdf5.NumberOf(attribute.Type) is not { IsBigEndian: true } ? Hdf5.Number(attribute) : null;
    }
}
