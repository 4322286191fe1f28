using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using PehStream.Core.Display;
using PehStream.Formats.Images;
using PehStream.Formats.Text;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Live.Http;

/// <summary>Serves <c>/picture</c>: the latest significant event, ready to be drawn. It is too large to be polled.</summary>
internal sealed class PictureRoute(RunState state)
{
    /// <summary>Finer than a pixel.</summary>
    private const int SigmaDecimals = 2;

    private readonly Lock _gate = new();
    private (long EventId, EventView View)? _last;

    public Task ServeAsync(HttpContext context) => state.Network?.LatestSignificant() is { } latest
        ? context.SendJsonAsync(JsonOf(latest.Event.Id, ViewOf(latest)))
        : context.SendTextAsync("This run has no significant event in strain so far.", StatusCodes.Status404NotFound);

    private static JsonObject JsonOf(long eventId, EventView view) => new()
    {
        ["event_id"] = eventId,
        ["from_seconds"] = view.FromSeconds,
        ["until_seconds"] = view.UntilSeconds,
        ["band_pass_hz"] = new JsonArray(view.BandPass.LowHz, view.BandPass.HighHz),
        ["top_sigma"] = view.TopSigma,
        ["scan_hz"] = new JsonArray(view.Scan.Band.LowHz, view.Scan.Band.HighHz),
        ["q"] = view.Scan.Q,
        ["top_energy"] = view.TopEnergy,
        ["colors"] = Json.List(EnergyImage.Colors.Select(color => $"#{color.R:x2}{color.G:x2}{color.B:x2}")),
        ["detectors"] = Json.List(view.Detectors, detector => new JsonObject
        {
            ["ifo"] = detector.Ifo,
            ["strain_sigma"] = Rounded(detector.StrainSigma),
            ["template_sigma"] = Rounded(detector.TemplateSigma),
            ["energy_png"] = Convert.ToBase64String(EnergyImage.Png(detector.Energies, view.TopEnergy)),
        }),
    };

    private static JsonArray Rounded(float[] trace) => Json.List(trace, sigma => Math.Round(sigma, SigmaDecimals));

    /// <summary>Each event's transforms are made once, however many pages are open.</summary>
    private EventView ViewOf(SignificantEvent latest)
    {
        lock (_gate)
        {
            if (_last?.EventId != latest.Event.Id)
            {
                var view = EventView.Of(latest.Picture, latest.Event.TimeGps, state.Description.Settings.Search.Bank.Band);
                _last = (latest.Event.Id, view);
            }

            return _last.Value.View;
        }
    }
}
