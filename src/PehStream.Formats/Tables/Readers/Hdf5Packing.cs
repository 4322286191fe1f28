using PehStream.Core;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PureHDF;

namespace PehStream.Formats.Tables.Readers;

/// <summary>Undoes the scaling of a list, and blanks its missing cells, by the conventions of netCDF.</summary>
internal static class Hdf5Packing
{
    private const int MostValues = 100;

    public static double[] Unpacked(double[] stored, IH5Dataset list, string fileName)
    {
        InputException Unreadable(string key) => new(
            $"In {fileName}, the {key} of {Spelling.Quote(list.Name)} cannot be read as a little-endian number, so the values "
                + "cannot be unpacked. Save them without it, as plain numbers with NaN where one is missing.");

        double[]? Stated(string key) =>
            list.AttributeExists(key) ? NumbersOf(list.Attribute(key)) ?? throw Unreadable(key) : null;

        double? StatedOnce(string key) => Stated(key) switch
        {
            null => null,
            [var only] => only,
            _ => throw Unreadable(key),
        };

        double[] missing = [.. Stated("_FillValue") ?? [], .. Stated("missing_value") ?? []];
        double scale = StatedOnce("scale_factor") ?? 1;
        double offset = StatedOnce("add_offset") ?? 0;
        return Array.ConvertAll(stored, value => missing.Contains(value) ? double.NaN : offset + (scale * value));
    }

    /// <summary>Null if they cannot be read.</summary>
    private static double[]? NumbersOf(IH5Attribute attribute)
    {
        bool isShort = attribute.Space is { Type: not H5DataspaceType.Null, Dimensions: [] or [> 0 and <= MostValues] };
        return isShort && Hdf5.NumberOf(attribute.Type) is not { IsBigEndian: true } ? Hdf5.Numbers(attribute) : null;
    }
}
