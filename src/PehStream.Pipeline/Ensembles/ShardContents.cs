using System.Text.Json.Nodes;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Ensembles;

/// <summary>What a shard's file holds so far.</summary>
internal sealed record ShardContents(string Path, Shard Shard, JsonObject Plan, List<RunResult> Results)
{
    public PlanOutline Outline => PlanJson.ReadOutline(Plan);

    /// <summary>All the runs of this share.</summary>
    public IEnumerable<(int Point, int Run)> Tasks => Shard.Tasks(Outline.Points.Count, Outline.Runs);

    public IEnumerable<(int Point, int Run)> DoneTasks => Results.Select(result => (result.Point, result.Run));
}
