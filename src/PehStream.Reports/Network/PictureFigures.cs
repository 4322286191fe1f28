using OxyPlot;
using PehStream.Core.Display;
using PehStream.Formats.Images;
using PehStream.Reports.Figures;

namespace PehStream.Reports.Network;

/// <summary>The two figures of one detector in an event. They have the same margins, so that their times line up.</summary>
internal sealed class PictureFigures(long eventId, EventView view, DetectorView detector)
{
    /// <summary>Two detectors fit side by side.</summary>
    private const int WidthPixels = 480;

    private static readonly OxyThickness Margins = new(left: 60, top: double.NaN, right: 56, bottom: double.NaN);

    private FigureAxis TimeAxis => new("time from the event (s)", Min: view.FromSeconds, Max: view.UntilSeconds);

    public Figure[] Both() => [Strain(), TimeFrequency()];

    private Figure Strain()
    {
        string template = detector.TemplateSigma.Length > 0 ? "with the template over it" : "in which the search found no peak";
        var figure = new Figure(
            NameOf("strain"),
            $"{detector.Ifo}: whitened strain from {view.BandPass.LowHz} to {view.BandPass.HighHz} Hz, {template}.",
            TimeAxis,
            new FigureAxis("whitened strain (σ)", Min: -view.TopSigma, Max: view.TopSigma))
        {
            Width = WidthPixels,
            Height = 320,
        };
        return figure
            .WithMargins(Margins)
            .Line(FigureAxis.Drawable(detector.Ifo), Figure.Faint, view.Timed(detector.StrainSigma), thickness: 1.2)
            .Line("template", Figure.Palette[1], view.Timed(detector.TemplateSigma), thickness: 1.4);
    }

    private Figure TimeFrequency()
    {
        var figure = new Figure(
            NameOf("time-frequency"),
            $"{detector.Ifo}: energy over time and frequency, at Q = {view.Scan.Q}.",
            TimeAxis,
            new FigureAxis("frequency (Hz)", IsLog: true, view.Scan.Band.LowHz, view.Scan.Band.HighHz))
        {
            Width = WidthPixels,
            Height = 300,
        };
        return figure.WithMargins(Margins).Image(
            EnergyImage.Png(detector.Energies, view.TopEnergy),
            new FigureAxis("energy (noise = 1)", Min: 0, Max: view.TopEnergy),
            EnergyImage.Colors.Select(color => OxyColor.FromRgb(color.R, color.G, color.B)));
    }

    /// <summary>It names a file, and the detector's name comes from a log.</summary>
    private string NameOf(string kind) =>
        $"event-{eventId}-{string.Concat(detector.Ifo.Where(char.IsAsciiLetterOrDigit))}-{kind}";
}
