using System.Text.Json.Nodes;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Feeds;

/// <summary>One detector's share of a network's live mark.</summary>
internal sealed record DetectorMark(string Ifo, double LiveSeconds, IReadOnlyList<Segment> Segments);

internal abstract partial record FeedMessage
{
    /// <summary>The stream has been searched up to a time. The segments are those since the last mark.</summary>
    public sealed record LiveMark(double TimeGps, double LiveSeconds, long Triggers, IReadOnlyList<Segment> Segments)
        : FeedMessage
    {
        public const string Name = "live";

        public override string Type => Name;

        /// <summary>Null for a lone detector.</summary>
        public long? Events { get; init; }

        /// <summary>Those of a network, whose own live time is that with two or more of them.</summary>
        public IReadOnlyList<DetectorMark> Detectors { get; init; } = [];

        public static LiveMark Read(JsonNode json)
        {
            static DetectorMark ReadDetector(string ifo, JsonNode? own) =>
                new(ifo, (own ?? new JsonObject()).Field("live_seconds").GetValue<double>(), ReadSegments(own!));

            double liveSeconds = json.Field("live_seconds").GetValue<double>();
            long triggers = json.Field("triggers").GetValue<long>();
            return new LiveMark(json.Field("time").GetValue<double>(), liveSeconds, triggers, ReadSegments(json))
            {
                Events = json["events"]?.GetValue<long>(),
                Detectors = [.. json["detectors"]?.AsObject().Select(field => ReadDetector(field.Key, field.Value)) ?? []],
            };
        }

        /// <summary>For a reader that starts at a time. The totals still count from the start of the run.</summary>
        public LiveMark Since(double gps)
        {
            Segment[] Later(IEnumerable<Segment> segments) => Segment.Between(segments, gps, double.PositiveInfinity);

            return this with
            {
                Segments = Later(Segments),
                Detectors = [.. Detectors.Select(own => own with { Segments = Later(own.Segments) })],
            };
        }

        /// <summary>A lone detector's mark as it would have been at an earlier time within its own stretch.</summary>
        public LiveMark Until(double gps) => this with
        {
            TimeGps = gps,
            LiveSeconds = LiveSeconds - Since(gps).Segments.Sum(segment => segment.Seconds),
            Segments = Segment.Between(Segments, double.NegativeInfinity, gps),
        };

        protected override IEnumerable<(string, object?)> Body()
        {
            yield return ("time", TimeGps);
            yield return ("live_seconds", LiveSeconds);
            yield return ("triggers", Triggers);
            yield return ("segments", ToJson(Segments));
            if (Events is not { } events)
            {
                yield break;
            }

            var detectors = new JsonObject();
            foreach (DetectorMark own in Detectors)
            {
                detectors[own.Ifo] = new JsonObject { ["live_seconds"] = own.LiveSeconds, ["segments"] = ToJson(own.Segments) };
            }

            yield return ("events", events);
            yield return ("detectors", detectors);
        }

        private static JsonArray ToJson(IEnumerable<Segment> segments) =>
            Json.List(segments, segment => new JsonArray(segment.StartGps, segment.EndGps));

        private static Segment[] ReadSegments(JsonNode json) => [.. json.Field("segments").AsArray().Select(ReadSegment)];

        private static Segment ReadSegment(JsonNode? pair)
        {
            double[] ends = [.. pair?.AsArray().GetValues<double>() ?? []];
            if (ends.Length != 2)
            {
                throw new FormatException("A segment is not a pair.");
            }

            return new Segment(ends[0], ends[1]);
        }
    }
}
