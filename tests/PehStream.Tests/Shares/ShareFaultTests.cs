using PehStream.Core;
using PehStream.Formats.Runs;
using PehStream.Pipeline;

namespace PehStream.Tests.Shares;

public sealed class ShareFaultTests : IDisposable
{
    private static readonly RunOptions Search = new() { Folder = "", Overrides = ["duration=1h"] };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_merge_names_every_share_that_is_at_fault_and_writes_nothing()
    {
        var search = new Divided(_folder, Search, 7);
        await search.RunSharesAsync();
        string[] shards = search.Shards;
        Directory.Delete(shards[0], recursive: true);
        await Runs.RunAsync(search.Share(1) with { Overrides = ["duration=1h", "seed=9"] });
        ChangeLog(shards[1], log => log[..^5]);
        ChangeLog(shards[2], log => [.. log[..40], (byte)~log[40], .. log[41..]]);
        ChangeLog(shards[3], _ => File.ReadAllBytes(new RunFolder(shards[4]).LogPath));
        await Runs.RunAsync(Search with { Folder = _folder["of two"], Shard = (1, 2) });
        await Runs.RunAsync(Search with { Folder = search.Whole });
        string[] before = Directory.GetFileSystemEntries(_folder.Path);

        string[] given = [.. shards[..6], shards[5], _folder["of two"], search.Whole, _folder["nowhere"]];
        string message = Assert.Throws<InputException>(() => RunMerger.Merge(search.Merged, given)).Message;

        Assert.Contains($"shard 1/7 in '{shards[0]}' is from other settings (seed is 9, not 1)", message);
        Assert.Contains($"shard 2/7 in '{shards[1]}' is unfinished", message);
        Assert.Contains($"shard 3/7 in '{shards[2]}' is damaged", message);
        Assert.Contains($"shard 4/7 in '{shards[3]}' is damaged", message);
        Assert.DoesNotContain("shard 5/7", message);
        Assert.Contains("shard 6/7 is given twice", message);
        Assert.Contains("shard 7/7 (also called 0/7) is missing", message);
        Assert.Contains("(the number of shards is 2, not 7)", message);
        Assert.Contains($"'{search.Whole}' holds a whole run", message);
        Assert.Contains($"'{_folder["nowhere"]}' holds no run", message);
        Assert.Equal(before, Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public async Task A_merge_overwrites_nothing_but_takes_an_empty_folder_and_the_place_of_a_killed_merge()
    {
        var search = new Divided(_folder, Search, 2);
        await search.RunSharesAsync();
        Directory.CreateSymbolicLink(search.Merged, Directory.CreateDirectory(_folder["elsewhere"]).FullName);
        Directory.CreateDirectory(_folder[".merged.draft"]);
        _folder.Write(".merged.draft/log.peh", new byte[100_000]);

        Expect.Refusal("has no name", () => RunMerger.Merge("", search.Shards));
        Expect.Refusal("already exists", () => RunMerger.Merge(search.Shards[0], search.Shards));

        await search.AssertMergeEqualsWholeAsync();
        Assert.False(Directory.Exists(_folder[".merged.draft"]));
        Assert.True(new RunFolder(_folder["elsewhere"]).HoldsRun);
    }

    [Fact]
    public async Task A_merge_that_fails_while_it_writes_leaves_no_folder()
    {
        var search = new Divided(_folder, Search, 2);
        await search.RunSharesAsync();
        Directory.CreateDirectory(_folder[".merged.draft/run.json"]);

        Assert.ThrowsAny<IOException>(() => RunMerger.Merge(search.Merged, search.Shards));

        Assert.Equal(search.Shards, Directory.GetFileSystemEntries(_folder.Path).Order());
    }

    [Fact]
    public async Task A_share_carries_on_only_as_the_same_share_of_the_same_search()
    {
        RunOptions share = new Divided(_folder, Search, 3).Share(2);
        await Runs.RunAsync(share);
        string tables = await Runs.TablesAsync(share.Folder);

        await Expect.RefusalAsync("it is shard 2/3, but `Shard` 1/3", () => Runs.RunAsync(share with { Shard = (1, 3) }));
        await Expect.RefusalAsync("it is shard 2/3, but", () => Runs.RunAsync(share with { Shard = (2, 4), Resume = true }));
        await Expect.RefusalAsync("from other settings (duration", () => Runs.RunAsync(share with { Overrides = [] }));
        await Expect.RefusalAsync("would move the edges", () => Runs.RunAsync(share.Folder, "duration=2h"));
        Assert.True((await Runs.RunAsync(share.Folder)).IsComplete);

        Assert.Equal(tables, await Runs.TablesAsync(share.Folder));
    }

    [Fact]
    public async Task A_search_that_cannot_be_divided_is_refused_before_anything_is_written()
    {
        RunOptions share = new Divided(_folder, Search, 3).Share(2);
        Task RefusedAsync(string cause, RunOptions options) => Expect.RefusalAsync(cause, () => DetectorRun.OpenAsync(options));

        await RefusedAsync("a search with an end", share with { Overrides = ["duration=forever"] });
        await RefusedAsync("another start", share with { Overrides = ["start_gps=now"] });
        await RefusedAsync("`Follow`, whose frames have no end", share with { Follow = true, InputFiles = [_folder.Path] });
        await RefusedAsync("standard input", share with { InputFiles = ["-"] });
        await RefusedAsync("a source of your own", share with { Source = new ArraySource([1, 2]) });
        await RefusedAsync("frames are one stream", share with { Configuration = "o4", FramesFolder = _folder["frames"] });
        await RefusedAsync("with I from 1 to N", share with { Shard = (4, 3) });
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    private static void ChangeLog(string run, Func<byte[], byte[]> change)
    {
        string path = new RunFolder(run).LogPath;
        File.WriteAllBytes(path, change(File.ReadAllBytes(path)));
    }
}
