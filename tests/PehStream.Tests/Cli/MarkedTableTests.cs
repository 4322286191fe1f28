using System.Text.Json.Nodes;

namespace PehStream.Tests.Cli;

/// <summary>How a fit takes the settings that come in a table's marks.</summary>
public sealed class MarkedTableTests : IDisposable
{
    private static readonly string Stored = Repository.Fixture("format-1/untidy/marks.csv");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Settings_for_the_model_are_applied_over_the_marks_and_stated()
    {
        await Runs.RunAsync(_folder["run"], "duration=2d", "population.bbh.r0=2000");
        string[] fit = ["fit", _folder["marks.csv"], "--method", "mixture"];
        await Tool.OutputAsync("export", _folder["run"], "--marks", "--out", _folder["marks.csv"]);

        JsonNode asked = await Tool.JsonAsync([.. fit, "--sfr", "constant"]);
        JsonNode set = await Tool.JsonAsync([.. fit, "--set", "population.bbh.sfr=constant"]);
        JsonNode configured = await Tool.JsonAsync(
            [.. fit, "--config", _folder.Write("model.toml", "duration = '9d'\n[population.bbh]\nsfr = 'constant'")]);

        Assert.Equal($"{asked["estimates"]}", $"{set["estimates"]}");
        Assert.Equal($"{asked["estimates"]}", $"{configured["estimates"]}");
        Assert.Contains("population.bbh.sfr is constant, where the marks have sf2", $"{set["assumptions"]}");
    }

    [Theory]
    [InlineData("search.filter is mean", "--set", "search.filter=wiener")]
    [InlineData("search.threshold is 3.9", "--set", "search.threshold=3.7")]
    [InlineData("--duration", "--set", "duration=1d")]
    [InlineData("--start-gps", "--start-gps", "1400000100")]
    public async Task What_contradicts_the_marks_or_could_change_nothing_is_refused(string cause, params string[] flags) =>
        Expect.Failure(2, cause, await Tool.RunAsync(["fit", Stored, .. flags]));

    [Theory]
    [InlineData("--set", "search.threshold=5")]
    [InlineData("--config", "neutron-stars")]
    public async Task A_higher_threshold_or_another_population_is_no_contradiction(params string[] flags) =>
        Assert.Contains("where the marks have", await Tool.OutputAsync(["fit", Stored, .. flags]));

    [Theory]
    [InlineData("\"gate\":", "\"veto\":\"on\",\"gate\":", "search.veto")]
    [InlineData("\"cosmology\":", "\"vetoes\":{\"flags\":[\"a\",\"b\"]},\"cosmology\":", "vetoes.flags")]
    [InlineData("\"cosmology\":", "\"later\":null,\"cosmology\":", "later")]
    public async Task A_setting_from_a_later_version_gets_a_warning(string was, string now, string key)
    {
        string table = _folder.Write("later.csv", File.ReadAllText(Stored).Replace(was, now));

        JsonNode fit = await Tool.JsonAsync("fit", table);

        Assert.Equal(15, (int)fit["events"]!);
        Assert.Contains(key, (string)Assert.Single(fit["warnings"]!.AsArray())!);
    }

    [Fact]
    public async Task A_feed_goes_by_its_wire_version_and_not_by_the_format_of_the_log_behind_it()
    {
        string text = File.ReadAllText(Stored);
        string laterLog = _folder.Write("log.csv", text.Replace("\"format_version\":1", "\"format_version\":99"));
        string laterWire = _folder.Write("wire.csv", text.Replace("\"wire_version\":1", "\"wire_version\":2"));

        Assert.Equal(15, (int)(await Tool.JsonAsync("fit", laterLog))["events"]!);
        Expect.Failure(2, "wire version 2", await Tool.RunAsync("fit", laterWire));
    }
}
