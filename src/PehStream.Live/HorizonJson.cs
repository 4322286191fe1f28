using System.Text.Json.Nodes;
using PehStream.Formats.Text;
using PehStream.Inference.Network;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live;

/// <summary>The JSON of <c>/horizon</c>, which asks the model and so can be slow.</summary>
internal static class HorizonJson
{
    private const int BandPointsPerDecade = 8;

    /// <summary>The counts go in steps, which need a finer grid than the bands.</summary>
    private const int IfarPointsPerDecade = 24;

    /// <summary>The records and bands at the top are of triggers. Those of a network's events are under its own key.</summary>
    public static JsonObject Of(RunState state, RunModel? model)
    {
        // The bands reach well past the present, so that the page has room for the records to grow into.
        double endSeconds = Math.Max(1e4, 5 * state.Checkpoint.LiveSeconds);
        JsonArray bands = Json.List(model?.HorizonAt(LogGrid(1, endSeconds, BandPointsPerDecade)) ?? [], Of);
        return new JsonObject
        {
            ["records"] = Json.List(state.Records, record => new JsonObject
            {
                ["live_seconds"] = record.LiveSeconds,
                ["amplitude_sigma"] = record.Trigger.AmplitudeSigma,
            }),
            ["model_trigger_rate_hz"] = model?.TriggerRateHz,
            ["bands"] = state.Network is null ? bands : [],
            ["estimates"] = Json.List(model?.Estimates() ?? [], Of),
            ["network"] = state.Network is { } network ? Of(network, bands) : null,
        };
    }

    private static JsonObject Of(NetworkState network, JsonArray bands)
    {
        var curve = new IfarCurve(network.Tally.Snapshot());

        // A margin on each side shows the count of all events, and its fall to 0.
        double[] ifarSeconds =
            curve.RangeSeconds is var (shortest, longest) ? LogGrid(shortest / 2, 3 * longest, IfarPointsPerDecade) : [];
        return new JsonObject
        {
            ["records"] = Json.List(network.Records, record => new JsonObject
            {
                ["live_seconds"] = record.LiveSeconds,
                ["rank"] = record.Rank,
            }),
            ["bands"] = bands,
            ["ifar"] = Json.List(ifarSeconds.Select(curve.At), Of),
        };
    }

    private static JsonObject Of(HorizonBands bands) => new()
    {
        ["live_seconds"] = bands.LiveSeconds,
        ["sources"] = new JsonArray(bands.Sources.Low, bands.Sources.High),
        ["noise"] = new JsonArray(bands.Noise.Low, bands.Noise.High),
        ["combined"] = new JsonArray(bands.Combined.Low, bands.Combined.High),
    };

    private static JsonObject Of(RateEstimate estimate) => new()
    {
        ["live_seconds"] = estimate.LiveSeconds,
        ["r0"] = estimate.R0,
        ["low"] = estimate.Low,
        ["high"] = estimate.High,
        ["warnings"] = Json.List(estimate.Warnings),
    };

    private static JsonObject Of(IfarPoint point) => new()
    {
        ["ifar_seconds"] = point.IfarSeconds,
        ["events"] = point.Events,
        ["expected"] = point.Expected,
        ["low"] = point.Low,
        ["high"] = point.High,
    };

    /// <summary>Fixed powers of ten that cover a range, so that the points stay where they are as the range grows.</summary>
    private static double[] LogGrid(double low, double high, int pointsPerDecade)
    {
        int first = (int)Math.Floor(pointsPerDecade * Math.Log10(low));
        int last = (int)Math.Ceiling(pointsPerDecade * Math.Log10(high));
        return [.. Enumerable.Range(first, last - first + 1).Select(step => Math.Pow(10, (double)step / pointsPerDecade))];
    }
}
