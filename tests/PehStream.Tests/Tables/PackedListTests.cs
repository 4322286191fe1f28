using PureHDF;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>HDF5 lists of integers that stand for reals, by the conventions of netCDF.</summary>
public sealed class PackedListTests
{
    private const double StepMpc = 125;
    private const double OffsetMpc = 2000;

    /// <summary>Unpacked as a number, it would be an event at 125 Mpc.</summary>
    private const sbyte Fill = -15;

    public static TheoryData<object> Fills { get; } = [Fill, (short)Fill, (int)Fill, (long)Fill, (float)Fill];

    [Theory]
    [MemberData(nameof(Fills))]
    public void A_negative_fill_value_of_any_size_marks_a_missing_cell(object fill) =>
        AssertSizes(Read(Packed(new() { ["_FillValue"] = fill })));

    [Theory]
    [InlineData(-99)]
    [InlineData(double.NaN)]
    public void A_missing_value_counts_beside_a_fill_value(double fill) =>
        AssertSizes(Read(Packed(new() { ["_FillValue"] = fill, ["missing_value"] = (short)Fill })));

    [Fact]
    public void Missing_values_may_be_several_and_a_word_matches_none() =>
        AssertSizes(Read(Packed(new() { ["_FillValue"] = "N/A", ["missing_value"] = new short[] { -99, Fill } })));

    [Theory]
    [InlineData("scale_factor")]
    [InlineData("add_offset")]
    public void Packing_that_cannot_be_read_is_refused(string key) =>
        Expect.Refusal($"{key} of 'distance'", () => Read(Packed(new() { [key] = new[] { 1.0, 2.0 } })));

    private static byte[] Packed(Dictionary<string, object> attributes)
    {
        attributes.TryAdd("scale_factor", StepMpc);
        attributes.TryAdd("add_offset", OffsetMpc);
        short[] stored = [.. DistancesMpc.Select(mpc => (short)((mpc - OffsetMpc) / StepMpc)), Fill];
        double[] timesGps = [.. TimesGps, TimesGps[^1] + 1e5];
        return Hdf5Bytes(new H5File { ["gps"] = timesGps, ["distance"] = new H5Dataset(stored) { Attributes = attributes } });
    }
}
