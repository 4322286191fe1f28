using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Pipeline;

namespace PehStream.Tests.Frames;

/// <summary>What a run makes of the files that it is given.</summary>
public sealed class RecordedInputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_hardware_injection_is_searched_only_on_request_or_by_a_run_that_began_so()
    {
        uint[] flags = [.. Enumerable.Range(0, 64).Select(second => second is 0 or 50 ? 30u : 31u)];
        string strain = StrainFiles.Write(_folder["H1.hdf5"], StrainFiles.Noise(64, burstSeconds: 50), injections: flags);
        RunOptions Search(string name) => new() { Folder = _folder[name], InputFiles = [strain], Resume = true };

        await Runs.RunAsync(Search("default"));
        await Runs.RunAsync(Search("quality") with { Masks = MaskUse.Quality });
        await Runs.RunAsync(Search("old") with { Masks = MaskUse.Dqmask, Overrides = ["duration=20s"] });
        JsonNode stored = JsonNode.Parse(await File.ReadAllTextAsync(_folder["old/run.json"]))!;
        await Runs.RunAsync(Search("old") with { Overrides = ["duration=64s"] });

        Assert.Null(stored["input"]!["masks"]);
        Assert.Empty(Runs.Triggers(_folder["default"]));
        Assert.Equal(StrainFiles.StartGps + 50, Assert.Single(Runs.Triggers(_folder["quality"])).TimeGps, tolerance: 0.1);
        Assert.Equal(Runs.Triggers(_folder["quality"]), Runs.Triggers(_folder["old"]));
        await Expect.RefusalAsync("`Masks`", () => Runs.RunAsync(Search("default") with { Masks = MaskUse.None }));
    }
}
