using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Display;

/// <summary>One detector's part of an <see cref="EventView"/>.</summary>
/// <param name="Ifo">The detector.</param>
/// <param name="StrainSigma">Its whitened and band-passed strain, evenly spaced from the view's start to its end.</param>
/// <param name="TemplateSigma">The template, in the same way. It is empty if the detector had no peak.</param>
/// <param name="Energies">The strain's <see cref="QScan"/>.</param>
internal sealed record DetectorView(string Ifo, float[] StrainSigma, float[] TemplateSigma, float[,] Energies);

/// <summary>
/// An event's picture, ready to be drawn. The template chooses the time, the band and the Q, so noise has no say in them.
/// </summary>
/// <param name="FromSeconds">The start, from the event's time.</param>
/// <param name="UntilSeconds">The end.</param>
/// <param name="BandPass">What the traces have been through.</param>
/// <param name="Scan">What gave the energies.</param>
/// <param name="TopEnergy">The top of the colour scale, which the detectors share.</param>
/// <param name="Detectors">One for each detector that was live.</param>
internal sealed record EventView(
    double FromSeconds, double UntilSeconds, BandPass BandPass, QScan Scan, double TopEnergy, DetectorView[] Detectors)
{
    /// <summary>The share of the template's energy that may come before the start.</summary>
    private const double UnseenShare = 0.05;

    private const double ShortestLeadSeconds = 0.2;
    private const double LongestLeadSeconds = 1.2;

    /// <summary>Room for the ringdown, and for the wave to reach the last detector.</summary>
    private const double ShortestTrailSeconds = 0.08;

    /// <summary>Noise alone reaches about 8 somewhere in a picture, and should stay dim.</summary>
    private const double LeastTopEnergy = 15;

    /// <summary>The reach of an axis that holds every detector's traces.</summary>
    public double TopSigma =>
        Math.Max(4, 1.05 * Detectors.Max(each => each.StrainSigma.Concat(each.TemplateSigma).Max(Math.Abs)));

    /// <summary>The picture must have a detector.</summary>
    public static EventView Of(EventPicture picture, double eventGps, SearchBand band)
    {
        PaddedSpectrum SpectrumOf(float[] samples) => new(samples, picture.RateHz);

        float[] loudest = LoudestTemplate(picture);
        double eventSeconds = eventGps - picture.StartGps;
        SampleRange shown = ShownSamples(loudest, eventSeconds, picture.RateHz);
        PaddedSpectrum template = SpectrumOf(loudest);
        var bandPass = BandPass.Suiting(template);
        var scan = QScan.Suiting(template, band);

        DetectorView ViewOf(DetectorPicture detector)
        {
            PaddedSpectrum strain = SpectrumOf(detector.Strain);
            float[] fitted = detector.Template.Length > 0 ? bandPass.Trace(SpectrumOf(detector.Template), shown) : [];
            return new DetectorView(detector.Ifo, bandPass.Trace(strain, shown), fitted, scan.Energies(strain, shown));
        }

        return new EventView(
            FromSeconds: ((double)shown.Start / picture.RateHz) - eventSeconds,
            UntilSeconds: ((double)shown.End / picture.RateHz) - eventSeconds,
            bandPass,
            scan,
            TopEnergy: Math.Max(LeastTopEnergy, Math.Ceiling(scan.PeakEnergy(template))),
            [.. picture.Detectors.Select(ViewOf)]);
    }

    /// <summary>A trace's values, each with its time from the event.</summary>
    public IEnumerable<(double Seconds, double Sigma)> Timed(float[] trace) =>
        trace.Select((sigma, i) => (double.Lerp(FromSeconds, UntilSeconds, i / (trace.Length - 1.0)), (double)sigma));

    /// <summary>If no detector has a template, the strain of one has to stand in for it.</summary>
    private static float[] LoudestTemplate(EventPicture picture) =>
        picture.Detectors
            .Select(detector => detector.Template)
            .Where(template => template.Length > 0)
            .MaxBy(template => EnergiesOf(template).Sum())
        ?? picture.Detectors[0].Strain;

    private static double[] EnergiesOf(float[] samples) => Array.ConvertAll(samples, sample => (double)sample * sample);

    private static SampleRange ShownSamples(float[] template, double eventSeconds, int rateHz)
    {
        double onsetSeconds = (double)Shares.IndexHolding(EnergiesOf(template), UnseenShare) / rateHz;
        double leadSeconds = Math.Clamp(eventSeconds - onsetSeconds, ShortestLeadSeconds, LongestLeadSeconds);
        double trailSeconds = Math.Max(ShortestTrailSeconds, leadSeconds / 6);
        long first = (long)((eventSeconds - leadSeconds) * rateHz);
        long end = (long)((eventSeconds + trailSeconds) * rateHz);
        return new SampleRange(first, end).Intersect(new SampleRange(0, template.Length));
    }
}
