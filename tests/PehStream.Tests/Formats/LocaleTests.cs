using System.Globalization;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Export;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Formats;

/// <summary>The tool fixes its own culture, but the library runs under that of its host.</summary>
public sealed class LocaleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // German has a decimal comma, and Swedish a minus sign of its own too.
    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public async Task The_culture_changes_no_byte_that_is_stored_exported_or_read_back(string culture)
    {
        string expected = await RunAndReadBackAsync(CultureInfo.InvariantCulture, _folder["invariant"]);

        Assert.Equal("1,5", 1.5.ToString(new CultureInfo(culture)));
        Assert.Equal(expected, await RunAndReadBackAsync(new CultureInfo(culture), _folder[culture]));
    }

    [Fact]
    public void A_message_gives_a_number_as_it_must_be_typed()
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");

        var error = Assert.Throws<InputException>(() => Runs.SettingsOf("detector.duty_cycle=0,5"));

        Assert.Contains("from 0.01 to 1", error.Message);
    }

    private static async Task<string> RunAndReadBackAsync(CultureInfo culture, string folder)
    {
        // It flows into the run's tasks, and is gone when this method returns.
        CultureInfo.CurrentCulture = culture;
        string configuration = folder + ".toml";
        File.WriteAllText(configuration, "start_gps = 1400000000.5\n[detector]\nasd = 2.5e-24\nduty_cycle = 0.75");
        string[] overrides = ["search.threshold=3.9", "detector.mean_lock_hours=0.25", "duration=1.5h"];
        await Runs.RunAsync(new RunOptions { Folder = folder, Configuration = configuration, Overrides = overrides });
        await Runs.RunAsync(folder, "duration=9000.5s");

        var run = new RunFolder(folder);
        List<string> texts = [await Runs.TablesAsync(folder), $"{run.ReadDescription().ToJson()["configuration"]}"];
        foreach (TableFormat format in new[] { TableFormat.Csv, TableFormat.Jsonl })
        {
            string path = $"{folder}.{format}";
            await using (FileStream file = File.Create(path))
            {
                var request = new ExportRequest(TableKind.Triggers, format, HasMarks: true);
                await new RunReader(run.Path).ExportAsync(request, file, default);
            }

            var table = (Observation.OfTriggers)EventTable.Read(path, new TableOptions(), new Settings());
            Assert.Equal(
                Runs.Triggers(folder).Select(each => (each.TimeGps, each.Snr)),
                table.Triggers.Select(each => (each.TimeGps, each.Snr)));
            texts.Add(table.LiveTime.Seconds.ToString(CultureInfo.InvariantCulture));
        }

        return string.Join('\n', texts);
    }
}
