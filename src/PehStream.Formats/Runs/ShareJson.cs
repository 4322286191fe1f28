using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Runs;

/// <summary>Which share of a search a run is, as JSON.</summary>
internal static class ShareJson
{
    public static JsonObject Write(TimeShare share) => new()
    {
        ["index"] = share.Index,
        ["count"] = share.Count,
        ["first_sample"] = share.Range.Start,
        ["end_sample"] = share.Range.End,
        ["whole_samples"] = share.WholeSamples,
    };

    public static TimeShare Read(JsonNode json)
    {
        var share = new TimeShare(
            json.Field("index").GetValue<int>(),
            json.Field("count").GetValue<int>(),
            new SampleRange(json.Field("first_sample").GetValue<long>(), json.Field("end_sample").GetValue<long>()),
            json.Field("whole_samples").GetValue<long>());
        bool isSound = share is { Index: > 0, WholeSamples: > 0 }
            && share.Index <= share.Count
            && share == TimeShare.Of(share.Index, share.Count, share.WholeSamples);
        return isSound ? share : throw new FormatException("The samples of the shard do not go with its number.");
    }
}
