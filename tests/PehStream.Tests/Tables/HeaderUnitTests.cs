using PureHDF;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>The places where an HDF5 file may state its distances' unit, other than their own attribute for it.</summary>
public sealed class HeaderUnitTests
{
    private static readonly double[] DistancesGpc = Array.ConvertAll(DistancesMpc, mpc => mpc / 1000);

    [Fact]
    public void A_header_may_have_data_of_its_own() => AssertInGpc(file =>
        file["header"] = new H5Group { ["version"] = 2, Attributes = { ["distance_unit"] = "Gpc" } });

    [Fact]
    public void A_lone_text_is_metadata()
    {
        AssertInGpc(file => file["meta"] = new H5Group { ["distance_unit"] = "Gpc" });
        AssertInGpc(file => file["distance_unit"] = "Gpc");
    }

    [Fact]
    public void A_long_name_is_a_description() => AssertInGpc(file =>
        file["distance"] = new H5Dataset(DistancesGpc) { Attributes = { ["long_name"] = "luminosity distance in Gpc" } });

    [Fact]
    public void A_group_with_an_array_speaks_only_of_that()
    {
        var mask = new H5Group { ["map"] = new double[2, 2], Attributes = { ["distance_unit"] = "kpc" } };

        AssertSizes(Read(Hdf5Bytes(new H5File { ["gps"] = TimesGps, ["distance"] = DistancesMpc, ["galaxy"] = mask })));
    }

    private static void AssertInGpc(Action<H5File> stateUnit)
    {
        var file = new H5File { ["gps"] = TimesGps, ["distance"] = DistancesGpc };
        stateUnit(file);

        AssertSizes(Read(Hdf5Bytes(file)));
    }
}
