using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Export;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;

namespace PehStream.Tests.Tables;

/// <summary>A fit reads every format that an export writes.</summary>
public sealed class ExportedTableTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Triggers_give_the_fit_of_their_run_from_every_format()
    {
        await Runs.RunAsync(_folder["run"], "duration=12h", "start_gps=1400000000", "search.threshold=4.2");
        string[] method = ["--method", "mixture,records"];
        JsonNode expected = await Tool.JsonAsync(["fit", _folder["run"], .. method]);

        // HDF5 and Parquet have the settings and the live time without marks too.
        foreach (string[] export in new string[][] { ["msgpack", "--marks"], ["parquet", "--marks"], ["parquet"], ["hdf5"] })
        {
            await Tool.OutputAsync(["export", _folder["run"], "--out", _folder["table"], "--format", .. export]);
            JsonNode fit = await Tool.JsonAsync(["fit", _folder["table"], .. method]);

            Assert.Equal($"{expected["estimates"]} {expected["warnings"]}", $"{fit["estimates"]} {fit["warnings"]}");
        }
    }

    [Fact]
    public async Task A_network_is_fitted_from_any_format_that_holds_its_marks()
    {
        await Tool.OutputAsync(Tool.Quiet(_folder["run"], "--config", "network", "--duration", "6h"));
        JsonNode expected = await Tool.JsonAsync("fit", _folder["run"]);
        foreach (string file in new[] { "events.msgpack", "events.parquet", "events.hdf5" })
        {
            await Tool.OutputAsync("export", _folder["run"], "--table", "events", "--marks", "--out", _folder[file]);
        }

        Assert.Equal($"{expected["best"]}", $"{(await Tool.JsonAsync("fit", _folder["events.msgpack"]))["best"]}");
        Assert.Equal($"{expected["best"]}", $"{(await Tool.JsonAsync("fit", _folder["events.parquet"]))["best"]}");
        Expect.Failure(2, "any format but HDF5", await Tool.RunAsync("fit", _folder["events.hdf5"]));
    }

    [Theory]
    [InlineData("marks.hdf5")]
    [InlineData("marks.msgpack")]
    public void An_export_of_the_first_release_has_the_triggers_and_the_live_time_of_its_CSV(string file)
    {
        static Observation.OfTriggers Read(string name) =>
            (Observation.OfTriggers)Catalogs.Read(File.ReadAllBytes(Repository.Fixture($"format-1/untidy/{name}")));

        Assert.Equal(Read("marks.csv").Triggers, Read(file).Triggers);
        Assert.Equal(Read("marks.csv").LiveTime.Seconds, Read(file).LiveTime.Seconds, 1e-3);
    }

    [FactNeeding(Need.Pandas)]
    public async Task An_export_that_has_lost_its_last_rows_gets_a_warning()
    {
        const string Cut = """
            import pyarrow.parquet
            table = pyarrow.parquet.read_table(sys.argv[1])
            pyarrow.parquet.write_table(table[: len(table) // 2], sys.argv[1])
            """;
        await Runs.RunAsync(_folder["run"], "duration=12h");
        await Tool.OutputAsync("export", _folder["run"], "--out", _folder["cut.parquet"]);

        await RunWithPandasAsync(Cut, _folder["cut.parquet"]);

        Assert.Contains("has no event", Assert.Single(Catalogs.Read(File.ReadAllBytes(_folder["cut.parquet"])).Warnings));
    }

    [Fact]
    public void Any_damaged_MessagePack_is_read_or_refused() => Property.ReadsOrRefuses(
        Property.Damaged(File.ReadAllBytes(Repository.Fixture("format-1/untidy/marks.msgpack"))).Cases(1000),
        bytes => Catalogs.Read(bytes));

    [Theory]
    [InlineData(0)]
    [InlineData(70_000)]
    public void Parquet_keeps_every_row_and_every_empty_cell_across_its_groups(int rows)
    {
        using var output = new MemoryStream();
        ColumnHeading[] columns = [new("id", typeof(long)), new("z", typeof(double?)), new("ifo", typeof(string))];
        using (var writer = new ParquetTableWriter(output, columns, startsAfterId: false, keepsMarks: false))
        {
            Enumerable.Range(0, rows)
                .ToList()
                .ForEach(i => writer.Write([(long)i, i % 3 == 0 ? null : i / 8.0, i % 5 == 0 ? null : "H1"]));
            writer.Complete();
        }

        InputTable table = TableReader.Parse(output.ToArray(), "table", TableReader.WithHeader(_ => true)).Tables[0];

        Assert.Equal(
            Enumerable.Range(0, rows).Select(i => $"{i},{(i % 3 == 0 ? "" : i / 8.0)},{(i % 5 == 0 ? "" : "H1")}"),
            table.Rows.Select(row => string.Join(',', table.Columns.Select(column => column.TextAt(row)))));
        Assert.Equal(["id", "z", "ifo"], table.Headings);
    }

    [FactNeeding(Need.Pandas)]
    public async Task Pandas_reads_the_same_tables_from_Parquet_as_from_JSON_Lines()
    {
        const string Script = """
            import json, pandas, pyarrow.parquet
            for table in "triggers", "events", "injections", "segments":
                path = f"{sys.argv[1]}/{table}"
                rows = [json.loads(line) for line in open(path + ".jsonl")]
                arrow = pyarrow.parquet.read_table(path + ".parquet")
                assert arrow.to_pylist() == rows and json.loads(arrow.schema.metadata[b"run"])["seed"] == 1
                assert list(pandas.read_parquet(path + ".parquet").columns) == list(rows[0])
            print("same")
            """;
        await Tool.OutputAsync(Tool.Quiet(_folder["run"], "--config", "network", "--duration", "6h"));

        Outcome export = await Tool.ShellAsync(
            "set -e; for t in triggers events injections segments; do pehstream export run --table $t --out $t.jsonl; "
                + "pehstream export run --table $t --format parquet | cat >$t.parquet; done",
            _folder.Path);
        Outcome pandas = await RunWithPandasAsync(Script, _folder.Path);

        Assert.Equal(("", "", "same\n"), (export.Errors, pandas.Errors, pandas.Output));
    }

    /// <summary>Arrow's threads can deadlock as Python shuts down, so the script ends without that.</summary>
    private static Task<Outcome> RunWithPandasAsync(string script, string argument) =>
        ChildProcess.RunAsync(Python.WithPandas, ["-u", "-c", $"import os, sys\n{script}\nos._exit(0)", argument]);
}
