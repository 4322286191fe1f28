using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Feeds;

/// <summary>A found injection as a feed carries it.</summary>
internal static class FoundInjectionJson
{
    public static JsonObject Write(FoundInjection injection, string[] ifos) => new()
    {
        ["time"] = injection.TimeGps,
        ["live_ifos"] = injection.Live.Names(ifos),
        ["rank"] = injection.Rank,
        ["mass1_source"] = injection.HeavierSolar,
        ["mass2_source"] = injection.LighterSolar,
        ["redshift"] = injection.Redshift,
        ["weight"] = injection.Weight,
    };

    /// <exception cref="FormatException">A field is missing or wrong.</exception>
    public static FoundInjection Read(JsonNode json, string[] ifos)
    {
        float Positive(string key) => json.Field(key).GetValue<float>() is > 0 and < float.PositiveInfinity and var value
            ? value
            : throw new FormatException($"The '{key}' of a found injection is not above 0.");

        DetectorSet live = DetectorSet.Parse(json.Field("live_ifos").GetValue<string>(), ifos)
            ?? throw new FormatException("The 'live_ifos' of a found injection is not a list of its detectors.");
        return new FoundInjection(
            json.Field("time").GetValue<double>(),
            live,
            Positive("rank"),
            Positive("mass1_source"),
            Positive("mass2_source"),
            Positive("redshift"),
            Positive("weight"));
    }
}
