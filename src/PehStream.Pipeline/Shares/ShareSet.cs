using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Shares;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Shares;

/// <summary>All the shares of one search, or else an error that says exactly which are at fault.</summary>
/// <param name="Shares">In order of time.</param>
/// <param name="Whole">The settings of the undivided search.</param>
internal sealed record ShareSet(IReadOnlyList<StoredShare> Shares, Settings Whole)
{
    private const int MostNamed = 20;

    public static ShareSet Read(IEnumerable<string> folders, CancellationToken stop)
    {
        List<string> faults = [];
        List<StoredShare> shares = [];
        foreach (RunFolder folder in folders.SelectMany(RunFoldersIn))
        {
            try
            {
                shares.Add(ReadShare(folder, stop));
            }
            catch (InputException error)
            {
                faults.Add(error.Message.TrimEnd('.'));
            }
        }

        ThrowIfAny(shares.Count == 0 ? faults.DefaultIfEmpty("no folder was given") : []);
        shares = [.. shares.OrderBy(each => each.Share.Index)];
        RunDescription usual = WithUsualFiles([.. shares.GroupBy(each => each.Identity.Key).MaxBy(group => group.Count())!]);
        ThrowIfAny([.. faults, .. FaultsOfPresent(shares, new SearchIdentity(usual)), .. FaultsOfNumbers(shares, usual)]);

        StoredShare[] searched = [.. shares.Where(each => !each.Share.Range.IsEmpty)];
        ThrowIfAny(searched.Zip(searched.Skip(1), FaultOfEdge).OfType<string>());
        return new ShareSet(searched, usual.Settings with { Share = null });
    }

    /// <summary>A folder that is no run itself may hold one in each of its subfolders. Hidden ones are drafts.</summary>
    private static IEnumerable<RunFolder> RunFoldersIn(string path)
    {
        var folder = new RunFolder(path);
        IEnumerable<string> inside = folder.HoldsRun || !Directory.Exists(path) ? [] : Directory.GetDirectories(path);
        return inside
            .Where(each => !Path.GetFileName(each).StartsWith('.'))
            .Order(StringComparer.Ordinal)
            .Select(each => new RunFolder(each))
            .Where(each => each.HoldsRun)
            .DefaultIfEmpty(folder);
    }

    private static StoredShare ReadShare(RunFolder folder, CancellationToken stop)
    {
        RunDescription description = folder.ReadDescription();
        return description.Settings.Share is null
            ? throw new InputException($"'{folder.Path}' holds a whole run, and no shard")
            : new StoredShare(folder, description, stop);
    }

    /// <summary>Each file as most of the shares that read it have it.</summary>
    private static RunDescription WithUsualFiles(StoredShare[] alike)
    {
        (string Path, string Digest) Usual(int place) => alike
            .Select(each => each.Description.Settings.Input)
            .Select(input => (Path: input.Files[place], Digest: input.FileDigests.ElementAtOrDefault(place) ?? ""))
            .GroupBy(file => Path.GetFileName(file.Path))
            .MaxBy(named => named.Count())!
            .GroupBy(file => file.Digest)
            .MaxBy(same => same.Key.Length > 0 ? same.Count() : 0)!
            .First();

        Settings settings = alike[0].Description.Settings;
        (string Path, string Digest)[] files = [.. Enumerable.Range(0, settings.Input.Files.Count).Select(Usual)];
        InputSettings input = settings.Input with
        {
            Files = Array.ConvertAll(files, file => file.Path),
            FileDigests = Array.ConvertAll(files, file => file.Digest),
        };
        return alike[0].Description with { Settings = settings with { Input = input } };
    }

    private static IEnumerable<string> FaultsOfPresent(List<StoredShare> shares, SearchIdentity usual) => shares
        .Select(each => (each.Identity.DifferenceFrom(usual) ?? each.Fault) is { } fault ? $"{each} is {fault}" : null)
        .OfType<string>();

    private static IEnumerable<string> FaultsOfNumbers(List<StoredShare> shares, RunDescription usual)
    {
        int count = usual.Settings.Share!.Count;
        ILookup<int, string> folders =
            shares.Where(each => each.Share.Count == count).ToLookup(each => each.Share.Index, each => $"'{each.Folder.Path}'");
        for (int index = 1; index <= count; index++)
        {
            int given = folders[index].Count();
            if (given == 0)
            {
                yield return $"shard {index}/{count}{(index == count ? $" (also called 0/{count})" : "")} is missing";
            }
            else if (given > 1)
            {
                string times = given == 2 ? "twice" : $"{given} times";
                yield return $"shard {index}/{count} is given {times}, as {string.Join(" and ", folders[index])}";
            }
        }
    }

    /// <summary>Two neighbours have both searched the stretch before their edge, and must have made the same of it.</summary>
    private static string? FaultOfEdge(StoredShare before, StoredShare after)
    {
        string edge = $"GPS {Numbers.Exact(after.Description.Settings.ToGps(after.Share.Range.Start))}";
        if (before.Last.EdgeDigest != after.First.EdgeDigest)
        {
            return $"{before} and {after} are from other input: their samples before {edge} differ. "
                + "A file changed in between, or their machines round differently";
        }

        return ShareEdge.Joins(before.Last, after.First)
            ? null
            : $"{before} and {after} do not agree on the triggers at {edge}, where candidates follow each other without a "
                + "break. Search again with another number of shards, or a shorter search.cluster_seconds";
    }

    private static void ThrowIfAny(IEnumerable<string> found)
    {
        string[] faults = [.. found];
        if (faults.Length > 0)
        {
            string named = string.Concat(faults.Take(MostNamed).Select(fault => $"\n  {fault}."));
            string others = faults.Length > MostNamed ? $"\n  And {faults.Length - MostNamed} more." : "";
            throw new InputException(
                $"Cannot merge:{named}{others}\nNothing was written. Give each shard of one search once. "
                    + "The command that began a shard also finishes it.");
        }
    }
}
