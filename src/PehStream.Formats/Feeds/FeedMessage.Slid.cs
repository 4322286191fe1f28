using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Feeds;

internal abstract partial record FeedMessage
{
    /// <summary>
    /// What a network's slides have gained since the last such message, up to a time. It has its own live time, so any of
    /// them add up to a sound background.
    /// </summary>
    public sealed record Slid(double TimeGps, string[] Ifos, Background Gained) : FeedMessage
    {
        public const string Name = "background";

        public override string Type => Name;

        /// <summary>In strain, the injections that the search found in the same live time.</summary>
        public IReadOnlyList<FoundInjection> FoundInjections { get; init; } = [];

        public static Slid Read(JsonNode json)
        {
            string[] ifos = [.. json.Field("detectors").AsArray().GetValues<string>()];
            var gained = new Background();
            foreach (JsonNode slides in json.Field("slides").AsArray().Select(item => item ?? new JsonObject()))
            {
                DetectorSet live = DetectorSet.Parse(slides.Field("ifos").GetValue<string>(), ifos)
                    ?? throw new FormatException("'ifos' is not a list of its detectors.");
                ReadCounts(slides, ifos, gained.Of(live));
            }

            JsonArray found = json["found"]?.AsArray() ?? [];
            return new Slid(json.Field("time").GetValue<double>(), ifos, gained)
            {
                FoundInjections = [.. found.Select(item => FoundInjectionJson.Read(item ?? new JsonObject(), ifos))],
            };
        }

        protected override IEnumerable<(string, object?)> Body()
        {
            yield return ("time", TimeGps);
            yield return ("detectors", Json.List(Ifos));
            yield return ("slides", Json.List(Gained.Combinations, each => ToJson(each.Live, each.Counts)));
            if (FoundInjections.Count > 0)
            {
                yield return ("found", Json.List(FoundInjections, each => FoundInjectionJson.Write(each, Ifos)));
            }
        }

        private static void ReadCounts(JsonNode slides, string[] ifos, SlideCounts counts)
        {
            counts.LiveSamples += ReadSamples(slides, "live_seconds");
            counts.SlidSamples += ReadSamples(slides, "slid_seconds");
            foreach ((int rankBin, int balance, long count) in ReadBins(slides, "events", InverseAxis.Bins, EventCell.Balances))
            {
                counts.AddEvents(new EventCell(rankBin, balance), count);
            }

            foreach ((int detector, int snrBin, long count) in ReadBins(slides, "triggers", ifos.Length, InverseAxis.Bins))
            {
                counts.AddTriggers(detector, snrBin, count);
            }
        }

        private static long ReadSamples(JsonNode slides, string key)
        {
            double seconds = slides.Field(key).GetValue<double>();
            return seconds >= 0 ? SampleClock.ToSamples(seconds) : throw new FormatException($"'{key}' is negative.");
        }

        private static IEnumerable<(int First, int Second, long Count)> ReadBins(
            JsonNode slides, string key, int firstBins, int secondBins)
        {
            foreach (JsonNode? item in slides.Field(key).AsArray())
            {
                long[] numbers = [.. item?.AsArray().GetValues<long>() ?? []];
                if (numbers is not [>= 0, >= 0, >= 0] || numbers[0] >= firstBins || numbers[1] >= secondBins)
                {
                    throw new FormatException($"An item of '{key}' is not two bins and a count.");
                }

                yield return ((int)numbers[0], (int)numbers[1], numbers[2]);
            }
        }

        private static JsonArray ToJson(IEnumerable<(int First, int Second, long Count)> bins) =>
            Json.List(bins.Order(), bin => new JsonArray(bin.First, bin.Second, bin.Count));

        private JsonObject ToJson(DetectorSet live, SlideCounts counts) => new()
        {
            ["ifos"] = live.Names(Ifos),
            ["live_seconds"] = counts.LiveSeconds,
            ["slid_seconds"] = counts.SlidSeconds,
            ["events"] = ToJson(counts.Events.Select(each => (each.Key.RankBin, each.Key.Balance, each.Value))),
            ["triggers"] = ToJson(counts.Triggers.Select(each => (each.Key.Detector, each.Key.SnrBin, each.Value))),
        };
    }
}
