using System.Text;
using System.Text.Json.Nodes;
using PehStream.Core.Records;
using PehStream.Formats.Export;

namespace PehStream.Tests.Formats;

public sealed class ExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("table.hdf", "HDF", false)]
    [InlineData("table.PARQUET", "PAR1", false)]
    [InlineData("table.csv", "id,", false)]
    [InlineData("table.xml", "id,", true)]
    public async Task A_file_has_the_format_that_its_name_asks_for_or_a_warning(string name, string signature, bool warns)
    {
        await Runs.RunAsync(_folder["run"], "duration=1h");

        Outcome export = await Tool.RunAsync("export", _folder["run"], "--out", _folder[name]);

        Assert.Contains(signature, Encoding.ASCII.GetString(File.ReadAllBytes(_folder[name]), 0, 4));
        Assert.Equal(warns, export.Errors.Contains("will be CSV"));
    }

    [Fact]
    public async Task Times_round_trip_exactly()
    {
        await Runs.RunAsync(_folder.Path, "duration=6h", "start_gps=1400000000");
        Outcome export = await Tool.ShellAsync("pehstream export . --after 3", _folder.Path);
        string[] lines = export.Output.Trim().Split('\n');

        Assert.Equal("id,time,tstart,tend,ifo,snr,amplitude,amplitude_sigma,is_record,injection_id", lines[0]);
        Assert.Equal(
            Runs.Triggers(_folder.Path).Skip(3).Select(each => each.TimeGps),
            lines.Skip(1).Select(line => (double)JsonNode.Parse(line.Split(',')[1])!));
    }

    [TheoryNeeding(Need.Python)]
    [InlineData("triggers")]
    [InlineData("injections")]
    [InlineData("segments")]
    public async Task Astropy_h5py_and_msgpack_read_the_same_table_from_every_format(string table)
    {
        const string Script = """
            import json, sys, h5py, msgpack
            from astropy.table import Table
            base, name = sys.argv[1:]
            rows = [json.loads(line) for line in open(base + ".jsonl")]
            assert list(msgpack.Unpacker(open(base + ".msgpack", "rb"))) == rows
            csv, hdf5 = Table.read(base + ".csv"), Table.read(base + ".hdf5")
            assert csv.colnames == hdf5.colnames == list(rows[0]) == list(h5py.File(base + ".hdf5")[name].dtype.names)
            assert json.loads(hdf5.meta["run"])["seed"] == 1 and hdf5.meta["live_seconds"] > 0
            for row, text, binary in zip(rows, csv, hdf5, strict=True):
                for key, value in row.items():
                    spelt = str(value).lower() if key == "is_record" else value
                    assert value is None or (binary[key], text[key]) == (value, spelt), key
            print(len(rows))
            """;
        await Runs.RunAsync(
            _folder.Path,
            "duration=6h",
            "detector.duty_cycle=0.7",
            "detector.mean_lock_hours=1",
            "detector.glitch_rate_hz=0.001");
        foreach (string extension in new[] { "csv", "jsonl", "msgpack", "hdf5" })
        {
            await Tool.OutputAsync("export", _folder.Path, "--table", table, "--out", _folder[$"table.{extension}"]);
        }

        Assert.Equal(
            $"{File.ReadAllLines(_folder["table.csv"]).Length - 1}\n",
            await Python.RunAsync("-c", Script, _folder["table"], table));
    }

    [Fact]
    public void Text_cannot_become_a_spreadsheet_formula()
    {
        using var output = new MemoryStream();
        using var writer = new CsvTableWriter(output, ["a", "b", "c", "d", "e"]);
        writer.Write(["=1+1", " @x", "-2", "a,\"b\"", -2.5]);
        writer.Flush();

        Assert.Equal("a,b,c,d,e\n'=1+1,' @x,'-2,\"a,\"\"b\"\"\",-2.5\n", Encoding.UTF8.GetString(output.ToArray()));
    }

    [Fact]
    public async Task Marks_give_the_description_the_live_time_and_the_end()
    {
        await Runs.RunAsync(_folder.Path, "duration=6h");
        string text = await Tool.OutputAsync("export", _folder.Path, "--format", "jsonl", "--marks");
        JsonNode[] lines = [.. text.Trim().Split('\n').Select(line => JsonNode.Parse(line)!)];

        Assert.Equal(("run", 1), ((string)lines[0]["type"]!, (int)lines[0]["wire_version"]!));
        Assert.Equal(21_600, (double)lines[^2]["live_seconds"]!);
        Assert.Equal("""{"type":"end","complete":true}""", lines[^1].ToJsonString());
        Expect.EveryIdOnce(
            (long)lines[^2]["triggers"]!,
            lines.Where(line => (string)line["type"]! == "trigger").Select(line => (long)line["id"]!));
    }

    [Fact]
    public async Task A_follower_outlives_a_killed_writer_and_can_itself_be_restarted()
    {
        string[] command = Tool.Quiet(_folder["run"], "--resume", "--duration", "4d", "--speed", "20000");
        using ChildProcess patient = Tool.Start("export", _folder["run"], "--follow");
        using ChildProcess doomed = Tool.Start("export", _folder["run"], "--follow", "--format", "jsonl");
        using (ChildProcess writer = Tool.Start(command))
        {
            await Wait.UntilAsync(() => doomed.Output.Count(letter => letter == '\n') > 20);
            doomed.Kill();
            writer.Kill();
        }

        string seen = (await doomed.WaitAsync()).Output;
        seen = seen[..(seen.LastIndexOf('\n') + 1)];
        using ChildProcess restarted = Tool.Start(
            "export", _folder["run"], "--follow", "--format", "jsonl", "--after", $"{seen.Count(c => c == '\n')}");
        await Tool.OutputAsync([.. command[..^1], "max"]);

        List<Trigger> all = Runs.Triggers(_folder["run"]);
        Assert.Equal(await Runs.ExportAsync(_folder["run"]), (await patient.SucceedAsync()).Output);
        Expect.EveryIdOnce(
            all.Count,
            (seen + (await restarted.SucceedAsync()).Output).Trim().Split('\n').Select(line => (long)JsonNode.Parse(line)!["id"]!)
        );
    }

    [Fact]
    public async Task An_export_cannot_replace_its_run()
    {
        await Runs.RunAsync(_folder.Path, "duration=1h");

        Expect.Failure(2, "would destroy", await Tool.RunAsync("export", _folder.Path, "--out", _folder["log.peh"]));
        Assert.NotEmpty(Runs.Triggers(_folder.Path));
    }
}
