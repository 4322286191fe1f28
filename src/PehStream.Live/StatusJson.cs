using System.Text.Json;
using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Columns;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Live.Nats;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live;

/// <summary>The JSON of <c>/status</c>, which is always quick.</summary>
internal static class StatusJson
{
    public static JsonObject Totals(Checkpoint checkpoint) => new()
    {
        ["samples"] = checkpoint.Total.Sample,
        ["live_seconds"] = checkpoint.LiveSeconds,
        ["slices"] = checkpoint.Total.Slices,
        ["slices_passed"] = checkpoint.Total.SlicesPassed,
        ["injections"] = checkpoint.Total.Injections,
        ["triggers"] = checkpoint.Triggers,
        ["matched"] = checkpoint.Matched,
        ["records"] = checkpoint.Records,
        ["events"] = checkpoint.Events,
        ["coincident_seconds"] = checkpoint.Network is null ? 0 : checkpoint.LiveSeconds,
        ["background_seconds"] = checkpoint.Network?.BackgroundSeconds ?? 0,
    };

    /// <summary>Null unless the run follows frames.</summary>
    public static JsonArray? Followed(RunState state) => state.Input is not { } input
        ? null
        : Json.List(input.Detectors, detector => new JsonObject
        {
            ["ifo"] = detector.Ifo,
            ["lag_seconds"] = input.LagSecondsOf(detector),
            ["gaps"] = detector.Gaps,
            ["gap_seconds"] = detector.GapSeconds,
        });

    public static JsonObject Of(RunState state, NatsPublisher? publisher)
    {
        Settings settings = state.Description.Settings;
        Checkpoint checkpoint = state.Checkpoint;
        JsonObject json = Totals(checkpoint);
        json["state"] = Names.Of(state.Phase);
        json["run"] = state.Description.Id;
        json["version"] = RunDescription.CurrentProductVersion;
        json["time"] = settings.ToGps(checkpoint.Total.Sample);
        json["duration_samples"] = settings.DurationSamples;
        json["lag_seconds"] = state.LagSeconds;
        json["record_amplitude_sigma"] = (double?)checkpoint.RecordSigma;
        json["nats"] = publisher is null
            ? null
            : new JsonObject { ["server"] = $"{publisher.Address}", ["backlog"] = publisher.Backlog };
        json["stages"] = Json.List(state.Stages, stage => new JsonObject
        {
            ["name"] = stage.Name,
            ["queue_depth"] = stage.QueueDepth(),
            ["busy_seconds"] = stage.BusySeconds,
        });
        json["recent_triggers"] = Json.List(state.Recent, Of);
        json["waveform"] = state.Latest is { } latest ? Of(latest, settings) : null;
        json["network"] = state.Network is { } network ? Of(network, settings) : null;
        json["input"] = Names.Of(settings.Input.Kind);
        json["search"] = Names.Of(settings.SearchKind);
        json["bank"] = settings.SearchKind == SearchKind.Bank ? Bank(state) : null;
        json["has_injections"] = settings.HasInjections;
        json["has_model"] = RunModel.Covers(settings);
        json["followed"] = Followed(state);
        json["configuration"] = SettingsJson.Write(settings);
        return json;
    }

    private static JsonObject Bank(RunState state)
    {
        InputSettings input = state.Description.Settings.Input;
        return new JsonObject
        {
            ["templates"] = input.Templates,
            ["threshold_on"] = input.HasBank ? "reweighted_snr" : "snr",
            ["ranges_mpc"] = new JsonObject(state.Ranges.Select(range => KeyValuePair.Create(range.Ifo, (JsonNode?)range.Mpc))),
        };
    }

    private static JsonObject Of(NetworkState network, Settings settings)
    {
        Table<NetworkEvent> columns = NetworkTables.EventsOf(settings);
        CoincidenceState totals = network.Totals;
        return new JsonObject
        {
            ["detectors"] = Json.List(network.Detectors, detector => new JsonObject
            {
                ["ifo"] = detector.Ifo,
                ["locked"] = detector.IsLocked,
                ["live_seconds"] = detector.LiveSeconds,
                ["triggers"] = detector.Triggers,
            }),
            ["significant_events"] = network.SignificantEvents,
            ["records"] = totals.Records,
            ["record_rank"] = totals.RecordRank,
            ["recent_events"] = Json.List(network.Recent, found => Row(columns, found)),
            ["has_pictures"] = settings.Input.HasTemplateColumns,
            ["latest_significant_event"] = network.LatestSignificant() is { } latest ? Of(latest, columns) : null,
        };
    }

    private static JsonObject Of(SignificantEvent latest, Table<NetworkEvent> columns)
    {
        JsonObject json = Row(columns, latest.Event);
        json["far_is_limit"] = latest.IsBeyondSlides;
        return json;
    }

    private static JsonObject Of(TriggerWaveform latest, Settings settings) => new()
    {
        ["trigger"] = Of(latest.Trigger),
        ["start"] = settings.ToGps(latest.Waveform.FirstSample),
        ["samples_sigma"] = Json.List(latest.Waveform.SamplesSigma, sample => sample),
    };

    private static JsonObject Of(Trigger trigger) => Row(RunTables.TriggersLike(trigger), trigger);

    private static JsonObject Row<TRow>(Table<TRow> columns, TRow row)
    {
        var json = new JsonObject();
        foreach ((string key, object? cell) in columns.FieldsOf(row))
        {
            json[key] = JsonSerializer.SerializeToNode(cell);
        }

        return json;
    }
}
