using System.Buffers;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Export;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Tests.Shares;

/// <summary>Runs one search both whole and in shares, and compares the two.</summary>
internal sealed class Divided(TempFolder folder, RunOptions options, int count)
{
    public string Whole => folder["whole"];

    public string Merged => folder["merged"];

    public string[] Shards => [.. Enumerable.Range(1, count).Select(index => Share(index).Folder)];

    public RunOptions Share(int index) => options with { Folder = folder[$"shard {index}"], Shard = (index, count) };

    public async Task RunSharesAsync()
    {
        for (int index = 1; index <= count; index++)
        {
            Assert.True((await Runs.RunAsync(Share(index))).IsComplete);
        }
    }

    /// <summary>The checkpoint with which a later share starts.</summary>
    public Checkpoint OpeningOf(int index) => Runs.Findings(Share(index).Folder)[0].Checkpoint;

    public async Task AssertMergeEqualsWholeAsync()
    {
        await Runs.RunAsync(options with { Folder = Whole, Resume = true });
        Assert.True(RunMerger.Merge(Merged, Shards.AsEnumerable().Reverse()).IsComplete);
        await AssertSameAsync(Whole, Merged);
    }

    public static async Task AssertSameAsync(string whole, string merged)
    {
        RunDescription expected = new RunFolder(whole).ReadDescription();
        RunDescription actual = new RunFolder(merged).ReadDescription();
        Assert.Equal($"{(expected with { Id = actual.Id, Created = actual.Created }).ToJson()}", $"{actual.ToJson()}");

        Settings settings = expected.Settings;
        foreach (TableKind table in settings.IsNetwork ? Enum.GetValues<TableKind>() : Runs.TablesOfOneDetector)
        {
            // The catalog has the same rows, and a bank's shares announce their events with their own slides.
            if (table != TableKind.Events || settings.SearchKind != SearchKind.Bank)
            {
                Assert.Equal(await Runs.ExportAsync(whole, table), await Runs.ExportAsync(merged, table));
            }
        }

        Assert.Equal(FoundInjectionsIn(whole), FoundInjectionsIn(merged));
        Assert.Equal(PicturesAndLastCheckpoint(whole, expected.Codec), PicturesAndLastCheckpoint(merged, expected.Codec));
    }

    public static FoundInjection[] FoundInjectionsIn(string run) =>
        [.. Runs.Findings(run).SelectMany(each => each.Network?.FoundInjections ?? [])];

    private static byte[] PicturesAndLastCheckpoint(string run, ILogCodec codec)
    {
        List<Findings> found = Runs.Findings(run);
        EventPicture[] pictures = [.. found.SelectMany(each => each.Network?.Pictures ?? [])];
        var network = new NetworkFindings([], [], new Background(), []) { Pictures = pictures };
        var bytes = new ArrayBufferWriter<byte>();
        codec.WriteFound(bytes, [new Findings(found[^1].Checkpoint, [], [], []) { Network = network }]);
        return bytes.WrittenSpan.ToArray();
    }
}
