using System.Text;
using Microsoft.Extensions.Time.Testing;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PureHDF;

namespace PehStream.Tests.Tables;

/// <summary>The six made-up events of Fixtures/tables, and tables of them as text.</summary>
internal static class Catalogs
{
    public static readonly string[] Names = ["PS190402a", "PS190519b", "PS190708a", "PS190821c", "PS191003a", "PS191226b"];

    public static readonly double[] TimesGps =
        [1238230000.25, 1242300000.5, 1246600000.75, 1250400000.125, 1254100000.375, 1261400000.625];

    public static readonly double[] DistancesMpc = [750, 500, 875, 250, 625, 375];

    /// <summary>What lies in the future must not change as the tests grow old.</summary>
    public static TableOptions Options { get; } =
        new() { Time = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero)) };

    public static string Fixture(string name) => Repository.Fixture($"tables/{name}");

    public static string Table(string header, Func<int, FormattableString> row) =>
        $"{header}\n{string.Concat(Names.Select((_, i) => FormattableString.Invariant(row(i)) + "\n"))}";

    public static Observation Read(string text, TableOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Observation Read(byte[] bytes, TableOptions? options = null) =>
        EventTable.Parse(bytes, "table", options ?? Options, new Settings());

    public static byte[] Hdf5Bytes(H5File file)
    {
        using var bytes = new MemoryStream();
        file.Write(bytes, new H5WriteOptions(PreferCompactDatasetLayout: false));
        return bytes.ToArray();
    }

    public static IReadOnlyList<CatalogEvent> Events(this Observation catalog) =>
        catalog is Observation.OfDistances distances ? distances.Events : ((Observation.OfBrightnesses)catalog).Events;

    public static void AssertTimes(Observation catalog, double toleranceSeconds = 1e-3) =>
        Assert.Equal(TimesGps, catalog.Events().Select(each => each.TimeGps), (a, b) => Math.Abs(a - b) <= toleranceSeconds);

    public static void AssertSizes(Observation catalog) =>
        Assert.Equal(DistancesMpc, catalog.Events().Select(each => each.Value), (a, b) => Math.Abs((a / b) - 1) < 1e-6);
}
