using System.Text.Json;
using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Feeds;

/// <summary>
/// What every feed carries: triggers and events, and the marks that give them a denominator. docs/feeds.md is the contract.
/// </summary>
internal abstract partial record FeedMessage
{
    public const int WireVersion = 1;

    /// <summary>The message's <c>type</c>, which also ends its NATS subject and names its server-sent event.</summary>
    public abstract string Type { get; }

    /// <summary>Null for a type that a later version added.</summary>
    public static FeedMessage? Parse(string text, string origin)
    {
        try
        {
            JsonNode json = JsonNode.Parse(text) ?? throw new FormatException("It is empty.");
            return json.Field("type").GetValue<string>() switch
            {
                Run.Name => Run.Read(json, origin),
                Triggered.Name =>
                    new Triggered((json["chisq"] is null ? RunTables.Triggers : RunTables.TemplateTriggers).Read(json)),
                Announced.Name => Announced.Read(json),
                Slid.Name => Slid.Read(json),
                LiveMark.Name => LiveMark.Read(json),
                End.Name => new End(json.Field("complete").GetValue<bool>()),
                _ => null,
            };
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{origin} is not a PehStream feed message: {error.Message}", error);
        }
    }

    /// <summary>The keys and values in order. A value is null, a number, a flag, a text or a JSON node.</summary>
    public IEnumerable<(string Key, object? Value)> Fields() => Body().Prepend(("type", Type));

    protected abstract IEnumerable<(string Key, object? Value)> Body();

    public sealed record Run(RunDescription Description) : FeedMessage
    {
        public const string Name = "run";

        public override string Type => Name;

        /// <summary>The settings that a later version added, which a reader leaves aside.</summary>
        public IReadOnlyList<string> UnknownSettings { get; private init; } = [];

        /// <summary>Whether the message leaves out the list of input files, which can be more than a broker takes.</summary>
        public bool OmitsFiles { get; init; }

        /// <summary>A feed goes by its wire version, so the format of the log behind it does not matter.</summary>
        public static Run Read(JsonNode json, string origin)
        {
            int wireVersion = json.Field("wire_version").GetValue<int>();
            if (wireVersion != WireVersion)
            {
                throw new InputException($"{origin} has wire version {wireVersion}, not {WireVersion}. Use a newer PehStream.");
            }

            List<string> unknown = [];
            return new Run(RunDescription.Read(json, origin, unknown.Add)) { UnknownSettings = unknown };
        }

        public IEnumerable<string> Warnings(string origin)
        {
            const int MostNamed = 10;
            if (UnknownSettings.Count > 0)
            {
                string keys = string.Join(", ", UnknownSettings.Take(MostNamed).Select(Spelling.Quote));
                yield return $"{origin} has settings that this version does not know: {keys}. They are left aside, "
                    + "which makes the fit wrong if they changed the triggers. A newer PehStream knows them.";
            }

            foreach (string warning in LoneShare.Warnings(origin, Description.Settings))
            {
                yield return warning;
            }
        }

        protected override IEnumerable<(string, object?)> Body()
        {
            JsonObject json = Description.ToJson();
            if (OmitsFiles)
            {
                json["input"] = InputJson.WriteWithoutFiles(Description.Settings.Input);
            }

            return [("wire_version", (long)WireVersion), .. json.Select(field => (field.Key, (object?)field.Value))];
        }
    }

    public sealed record Triggered(Trigger Trigger) : FeedMessage
    {
        public const string Name = "trigger";

        public override string Type => Name;

        protected override IEnumerable<(string, object?)> Body() => RunTables.TriggersLike(Trigger).FieldsOf(Trigger);
    }

    /// <summary>An event, with the columns of its network.</summary>
    public sealed record Announced(NetworkEvent Event, Table<NetworkEvent> Columns) : FeedMessage
    {
        public const string Name = "event";

        public override string Type => Name;

        public static Announced Read(JsonNode json)
        {
            const string Prefix = "time_";
            IEnumerable<string> ifos = json.AsObject()
                .Where(field => field.Key.StartsWith(Prefix, StringComparison.Ordinal))
                .Select(field => field.Key[Prefix.Length..])
                .Where(Site.Exists);
            bool hasTemplate = json.AsObject().ContainsKey("mass1");
            Table<NetworkEvent> columns = hasTemplate ? NetworkTables.TemplateEvents([.. ifos]) : NetworkTables.Events(ifos);
            NetworkEvent found = columns.Read(json);
            return found.FaultOfNumbers() is { } fault ? throw new FormatException(fault) : new Announced(found, columns);
        }

        protected override IEnumerable<(string, object?)> Body() => Columns.FieldsOf(Event);
    }

    public sealed record End(bool IsComplete) : FeedMessage
    {
        public const string Name = "end";

        public override string Type => Name;

        protected override IEnumerable<(string, object?)> Body() => [("complete", IsComplete)];
    }

    /// <summary>
    /// Never sent. A reader notes with it that what follows need not follow on: it may repeat messages, or lack some.
    /// </summary>
    public sealed record Break(bool HasLoss) : FeedMessage
    {
        public override string Type => "break";

        protected override IEnumerable<(string, object?)> Body() => [];
    }
}
