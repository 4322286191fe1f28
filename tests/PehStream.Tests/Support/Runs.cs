using System.Text;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Formats.Export;
using PehStream.Formats.Runs;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Support;

/// <summary>Makes and reads runs inside the test's own process.</summary>
internal static class Runs
{
    public static ILogCodec Codec { get; } = new OneDetectorCodec(1, new Settings());

    public static TableKind[] TablesOfOneDetector { get; } =
        [TableKind.Triggers, TableKind.Injections, TableKind.Records, TableKind.Segments];

    public static Settings SettingsOf(params string[] overrides) =>
        SettingsResolver.Apply(new Settings(), [.. overrides.Select(Assignment.Parse)]);

    public static Task<RunSummary> RunAsync(string folder, params string[] overrides) =>
        RunAsync(new RunOptions { Folder = folder, Overrides = overrides, Resume = true });

    public static async Task<RunSummary> RunAsync(RunOptions options)
    {
        using var run = new DetectorRun(options);
        return await run.RunAsync().WaitAsync(Wait.Deadline);
    }

    /// <summary>Copies a stored run into a folder, where it then also looks for its input files.</summary>
    public static string Restore(string fixture, TempFolder folder)
    {
        const string StoredInputs = "/tmp/inputs";
        var stored = new RunFolder(Repository.Fixture($"format-1/{fixture}"));
        var copy = new RunFolder(Directory.CreateDirectory(folder[fixture]).FullName);
        File.Copy(stored.LogPath, copy.LogPath);
        File.WriteAllText(copy.DescriptionPath, File.ReadAllText(stored.DescriptionPath).Replace(StoredInputs, folder.Path));
        return copy.Path;
    }

    public static List<Findings> Findings(string folder)
    {
        var run = new RunFolder(folder);
        using var reader = new LogReader(run.LogPath, run.HoldsRun ? run.ReadDescription().Codec : Codec, withInjections: true);
        return [.. reader.ReadToEnd().OfType<LogEntry.Found>().Select(found => found.Findings)];
    }

    public static List<Trigger> Triggers(string folder) => [.. Findings(folder).SelectMany(found => found.Triggers)];

    public static async Task<string> ExportAsync(string folder, TableKind table = TableKind.Triggers)
    {
        using var output = new MemoryStream();
        await new RunReader(folder).ExportAsync(new ExportRequest(table, TableFormat.Csv), output, default);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    /// <summary>All the tables that a run has, as one text.</summary>
    public static async Task<string> TablesAsync(string folder)
    {
        bool isNetwork = new RunFolder(folder).ReadDescription().Settings.IsNetwork;
        TableKind[] tables = isNetwork ? Enum.GetValues<TableKind>() : TablesOfOneDetector;
        return string.Concat(await Task.WhenAll(tables.Select(table => ExportAsync(folder, table))));
    }

    public static long LogBytes(string folder) =>
        new FileInfo(new RunFolder(folder).LogPath) is { Exists: true } log ? log.Length : 0;
}
