using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Response;
using PehStream.Pipeline;

namespace PehStream.Tests.Support;

/// <summary>The default run and its response, each made once for all the tests that only read them.</summary>
internal static class Paper
{
    private static readonly Lazy<Task<JsonNode>> Summary = new(async () =>
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        using ChildProcess run = Tool.Start("--out", folder.Path, "--listen", "off", "--json");

        // This is a minute of work for a core, which it shares with the slowest tests.
        return (await run.SucceedAsync(3 * Wait.Deadline)).Json;
    });

    private static readonly Lazy<ChainResponse> Rough = new(() => new ChainResponse(new Settings(), threads: 1, effort: 0.03));

    public static Fitter Fitter { get; } = new(new Settings(), threads: 2);

    /// <summary>Quick to measure, for tests that need some response but not an exact one.</summary>
    public static ChainResponse RoughResponse => Rough.Value;

    public static Task<JsonNode> SummaryAsync() => Summary.Value;

    public static async Task<string> FolderAsync() => (string)(await SummaryAsync())["out"]!;

    public static async Task<Observation.OfTriggers> TriggersAsync() =>
        (Observation.OfTriggers)new RunReader(await FolderAsync()).ReadObservation(default);
}
