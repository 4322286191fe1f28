using PehStream.Core;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Ensembles;

/// <summary>Joins the shards in a folder, or says exactly which are at fault.</summary>
internal static class ShardMerger
{
    private const int MostNamed = 20;

    public static EnsembleResult Merge(string folder)
    {
        ShardContents[] shards = Directory.Exists(folder)
            ?
            [
                .. Directory
                    .GetFiles(folder, "shard-*-of-*.jsonl")
                    .Order(StringComparer.Ordinal)
                    .Select(ShardFile.Read)
                    .OfType<ShardContents>(),
            ]
            : [];
        ShardContents usual = shards
            .GroupBy(each => (each.Shard.Count, each.Plan.ToJsonString()))
            .MaxBy(group => group.Count())
            ?.First()
            ?? throw new InputException($"'{folder}' holds no shards. Give the `Folder` of the ensemble.");

        List<string> faults = [];
        foreach (ShardContents shard in shards)
        {
            string? difference =
                shard.Shard.Count == usual.Shard.Count
                    ? ShardFile.Difference(shard.Plan, usual.Plan)
                    : $"the others are of {usual.Shard.Count}";
            var tasks = shard.Tasks.ToHashSet();
            if (difference is not null)
            {
                faults.Add($"shard {shard.Shard} is from other settings ({difference})");
            }
            else if (!tasks.SetEquals(shard.DoneTasks))
            {
                faults.Add($"shard {shard.Shard} is unfinished ({shard.Results.Count} of {tasks.Count} runs)");
            }
        }

        IEnumerable<Shard> absent = Enumerable
            .Range(1, usual.Shard.Count)
            .Select(index => usual.Shard with { Index = index })
            .Except(shards.Select(each => each.Shard));
        faults.AddRange(
            absent.Select(shard =>
                $"shard {shard}{(shard.Index == shard.Count ? $" (also called 0/{shard.Count})" : "")} is missing"));
        return faults.Count == 0
            ? new EnsembleResult(usual.Outline, shards.SelectMany(each => each.Results))
            : throw new InputException(
                $"Cannot merge '{folder}': {string.Join("; ", faults.Take(MostNamed))}"
                    + $"{(faults.Count > MostNamed ? $"; and {faults.Count - MostNamed} more" : "")}.\n"
                    + "Remove the files from other settings, and run the missing and unfinished shards again.");
    }
}
