using PehStream.Core;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Ensembles;

/// <summary>Joins the shards in a folder, or says exactly which are at fault.</summary>
internal static class ShardMerger
{
    private const int MostNamed = 20;

    public static EnsembleResult Merge(string folder)
    {
        ShardContents[] shards = ReadAll(folder);
        if (shards.Length == 0)
        {
            throw new InputException($"'{folder}' holds no shards. Give the `Folder` of the ensemble.");
        }

        ShardContents usual = WithCommonestSettings(shards);
        List<string> faults = [.. FaultsOfPresent(shards, usual), .. FaultsOfMissing(shards, usual.Shard.Count)];
        if (faults.Count > 0)
        {
            string named = string.Join("; ", faults.Take(MostNamed));
            string others = faults.Count > MostNamed ? $"; and {faults.Count - MostNamed} more" : "";
            throw new InputException(
                $"Cannot merge '{folder}': {named}{others}.\n"
                    + "Remove the files from other settings, and run the missing and unfinished shards again.");
        }

        return new EnsembleResult(usual.Outline, shards.SelectMany(each => each.Results));
    }

    private static ShardContents[] ReadAll(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        IEnumerable<string> paths = Directory.GetFiles(folder, "shard-*-of-*.jsonl").Order(StringComparer.Ordinal);
        return [.. paths.Select(ShardFile.Read).OfType<ShardContents>()];
    }

    private static ShardContents WithCommonestSettings(ShardContents[] shards) =>
        shards
            .GroupBy(each => (each.Shard.Count, each.Plan.ToJsonString()))
            .MaxBy(group => group.Count())!
            .First();

    private static IEnumerable<string> FaultsOfPresent(ShardContents[] shards, ShardContents usual)
    {
        foreach (ShardContents shard in shards)
        {
            string? difference = shard.Shard.Count == usual.Shard.Count
                ? PlanJson.Difference(shard.Plan, usual.Plan)
                : $"the others are of {usual.Shard.Count}";
            var tasks = shard.Tasks.ToHashSet();
            if (difference is not null)
            {
                yield return $"shard {shard.Shard} is from other settings ({difference})";
            }
            else if (!tasks.SetEquals(shard.DoneTasks))
            {
                yield return $"shard {shard.Shard} is unfinished ({shard.Results.Count} of {tasks.Count} runs)";
            }
        }
    }

    private static IEnumerable<string> FaultsOfMissing(ShardContents[] shards, int count)
    {
        var present = shards.Select(each => each.Shard).ToHashSet();
        for (int index = 1; index <= count; index++)
        {
            var shard = new Shard(index, count);
            if (!present.Contains(shard))
            {
                string otherName = index == count ? $" (also called 0/{count})" : "";
                yield return $"shard {shard}{otherName} is missing";
            }
        }
    }
}
