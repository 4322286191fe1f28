using System.Text.Json.Nodes;
using System.Xml.Linq;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>What the tool shows of how it read a table.</summary>
public sealed class TableOutputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_columns_the_unit_the_clock_and_the_dates_are_stated()
    {
        string path = _folder.Write("events.csv", Table("t,d", i => $"{TimesGps[i] + 315_964_782},{DistancesMpc[i] / 1000}"));
        string[] fit =
            ["fit", path, "--time-column", "t", "--time-format", "posix", "--distance-column", "d", "--distance-unit", "Gpc"];

        string text = await Tool.OutputAsync(fit);
        JsonNode table = (await Tool.JsonAsync(fit))["table"]!;

        Assert.Contains(
            "Read as text: times from 't' as Unix seconds, and distances from 'd' in Gpc.\n"
                + "The first event is at 2019-04-02 08:46:22 UTC, and the last at 2019-12-26 12:53:02 UTC.\n",
            text);
        Assert.Equal(
            ["t", "unix", "d", "Gpc", "2019-04-02 08:46:22", "2019-12-26 12:53:02"],
            "time_column time_format value_column unit first_utc last_utc".Split(' ').Select(key => (string)table[key]!));
    }

    [Fact]
    public async Task A_record_in_a_leap_second_is_at_second_60() => Assert.Contains(
        "1167264017.500  2016-12-31 23:59:60",
        await Tool.OutputAsync("fit", _folder.Write("leap.csv", "utc,distance\n2016-12-31T23:59:60.5,500\n")));

    [Theory]
    [InlineData("--distance-unit must be redshift or a length", "--distance-unit", "furlong")]
    [InlineData("--time-format must be one of gps, mjd, utc, unix", "--time-format", "soon")]
    [InlineData("leave out --table", "--table", "events")]
    public async Task A_flag_that_cannot_be_used_is_named(string cause, params string[] flags) =>
        Expect.Failure(2, cause, await Tool.RunAsync(["fit", Fixture("astropy.ecsv"), .. flags]));

    [Fact]
    public async Task Names_from_a_table_stay_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>&amp;\u001B[31m\uFFFF";
        var rows = new JsonArray([.. Names.Select((_, i) =>
            new JsonObject { ["name"] = Markup, ["gps"] = TimesGps[i], [$"flux [{Markup}]"] = DistancesMpc[i] })]);
        string path =
            _folder.Write("events.json", new JsonObject { [Markup] = rows, ["other"] = new JsonArray() }.ToJsonString());
        string[] flags = [path, "--amplitude-column", $"flux [{Markup}]", "--min-amplitude", "100"];

        string text = await Tool.OutputAsync(["fit", .. flags]);
        await Tool.OutputAsync(["report", .. flags, "--out", _folder["report.html"]]);

        string page = File.ReadAllText(_folder["report.html"]);
        string[] figures = Directory.GetFiles(_folder.Path, "*.svg", SearchOption.AllDirectories);
        Assert.DoesNotContain('\u001B', text);
        Assert.DoesNotContain("<img src=x", page);
        Assert.Contains("table &#39;&lt;img src=x", page);
        Assert.Contains(figures, figure => XDocument.Load(figure).Root!.Value.Contains("<img src=x onerror=alert(1)>&amp;"));
    }
}
