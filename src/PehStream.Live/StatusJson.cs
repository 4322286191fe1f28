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

/// <summary>The JSON of <c>/status</c>, which is always quick, and of <c>/horizon</c>, which asks the model.</summary>
internal static class StatusJson
{
    private const int PointsPerDecade = 8;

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
        json["input"] = Names.Of(settings.Input.Kind);
        json["configuration"] = SettingsJson.Write(settings);
        return json;
    }

    public static JsonObject HorizonOf(RunState state, RunModel? model)
    {
        static JsonArray Of(AmplitudeBand band) => new(band.Low, band.High);
        // The bands reach well past the present, so that the page has room for the records to grow into.
        double endSeconds = Math.Max(1e4, 5 * state.Checkpoint.LiveSeconds);
        int last = (int)Math.Ceiling(PointsPerDecade * Math.Log10(endSeconds));
        HorizonBands[] bands = model is null
            ? []
            : [.. Enumerable.Range(0, last + 1).Select(i => model.HorizonAt(Math.Pow(10, (double)i / PointsPerDecade)))];
        return new JsonObject
        {
            ["records"] = Json.List(state.Records, record => new JsonObject
            {
                ["live_seconds"] = record.LiveSeconds,
                ["amplitude_sigma"] = record.Trigger.AmplitudeSigma,
            }),
            ["model_trigger_rate_hz"] = model?.TriggerRateHz,
            ["bands"] = Json.List(bands, each => new JsonObject
            {
                ["live_seconds"] = each.LiveSeconds,
                ["sources"] = Of(each.Sources),
                ["noise"] = Of(each.Noise),
                ["combined"] = Of(each.Combined),
            }),
            ["estimates"] = Json.List(model?.Estimates() ?? [], each => new JsonObject
            {
                ["live_seconds"] = each.LiveSeconds,
                ["r0"] = each.R0,
                ["low"] = each.Low,
                ["high"] = each.High,
                ["warnings"] = Json.List(each.Warnings),
            }),
        };
    }

    private static JsonObject Of(TriggerWaveform latest, Settings settings) => new()
    {
        ["trigger"] = Of(latest.Trigger),
        ["start"] = settings.ToGps(latest.Waveform.FirstSample),
        ["samples_sigma"] = Json.List(latest.Waveform.SamplesSigma, sample => sample),
    };

    private static JsonObject Of(Trigger trigger)
    {
        var json = new JsonObject();
        foreach ((string key, object? cell) in RunTables.Triggers.FieldsOf(trigger))
        {
            json[key] = JsonSerializer.SerializeToNode(cell);
        }

        return json;
    }
}
