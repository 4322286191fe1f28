using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Lists what was put into strain. It keeps no state, so any number of threads can use it.</summary>
internal sealed class StrainTruth
{
    private readonly Settings _settings;
    private readonly StrainSky _sky;
    private readonly Site[] _sites;

    /// <summary>One for each detector, or none for a recording.</summary>
    private readonly Instrument[] _emulated;

    private StrainTruth(Settings settings, StrainSky sky, Instrument[] emulated)
    {
        _settings = settings;
        _sky = sky;
        _sites = Array.ConvertAll(settings.Ifos, Site.Of);
        _emulated = emulated;
    }

    /// <summary>Mergers and glitches together.</summary>
    public double RateHz => _sky.RateHz + _emulated.Sum(instrument => instrument.Glitches.RateHz);

    private bool IsRecording => _emulated.Length == 0;

    /// <summary>There is a curve for each detector, in the order of the settings.</summary>
    public static StrainTruth OfEmulator(Settings settings, StrainSky sky, IReadOnlyList<AsdCurve> curves)
    {
        Instrument InstrumentOf(DetectorSettings detector, int index) => new(
            new SnrIntegral(curves[index], Chirp.LowestHz, settings.Emulator.RateHz / 2.0),
            new RangeDrift(settings.Seed, detector),
            new StrainGlitchStream(settings.Seed, detector));
        return new StrainTruth(settings, sky, [.. settings.Detectors.Select(InstrumentOf)]);
    }

    public static StrainTruth OfRecording(Settings settings, StrainSky sky) => new(settings, sky, []);

    /// <summary>Appends the mergers and the glitches of a range, in an order of time that the range does not change.</summary>
    /// <param name="range">On the stream's clock.</param>
    /// <param name="rows">Gains the rows.</param>
    /// <param name="measuredNoise">
    /// For a recording, a detector's noise near a sample. The SNR is taken over that curve's span, and is 0 without one.
    /// </param>
    public void List(SampleRange range, List<ListedInjection> rows, Func<int, long, AsdCurve?>? measuredNoise = null)
    {
        IEnumerable<ListedInjection> mergers = _sky.In(range).Select(merger => Listed(merger, measuredNoise));
        IEnumerable<ListedInjection> glitches = Enumerable.Range(0, _emulated.Length).SelectMany(each => GlitchesIn(range, each));

        // The sort is stable, which settles equal times.
        rows.AddRange(mergers.Concat(glitches).OrderBy(listed => listed.Row.TimeGps));
    }

    private IEnumerable<ListedInjection> GlitchesIn(SampleRange range, int detector)
    {
        // Rounding to a GPS time can carry a glitch into the next sample.
        foreach (StrainGlitch glitch in _emulated[detector].Glitches.InLock(new SampleRange(range.Start - 1, range.End + 1)))
        {
            double gps = _settings.ToGps(glitch.Sample + glitch.Fraction);
            long sample = _sky.SampleOf(gps);
            if (range.Contains(sample))
            {
                yield return TruthRows.Of(glitch, sample, new Arrival(_sites[detector].Ifo, gps, glitch.OptimalSnr));
            }
        }
    }

    private ListedInjection Listed(SkyMerger merger, Func<int, long, AsdCurve?>? measuredNoise)
    {
        GivenMerger source = merger.Source;
        long sample = _sky.SampleOf(source.TimeGps);
        var chirp = new Chirp(source.Binary, IsRecording ? StrainLimits.MaxRateHz : _settings.Emulator.RateHz);
        var arrivals = new Arrival[_sites.Length];
        double antenna = 0;
        for (int detector = 0; detector < arrivals.Length; detector++)
        {
            double bestSnrAt1Mpc = IsRecording
                ? SnrIn(measuredNoise?.Invoke(detector, sample), chirp)
                : _emulated[detector].Snr.Of(chirp) / _emulated[detector].Drift.NoiseFactorAt(_sky.SecondsOf(source));
            var reception = Reception.Of(_sites[detector], source);
            double snr = bestSnrAt1Mpc * reception.Antenna.Magnitude / source.LuminosityDistanceMpc;
            arrivals[detector] = new Arrival(_sites[detector].Ifo, source.TimeGps + reception.DelaySeconds, snr);
            antenna = Math.Max(antenna, reception.Antenna.Magnitude);
        }

        return TruthRows.Of(merger, sample, arrivals, antenna);
    }

    private static double SnrIn(AsdCurve? measured, Chirp chirp) =>
        measured is null ? 0 : new SnrIntegral(measured, measured.LowHz, measured.HighHz).Of(chirp);

    private sealed record Instrument(SnrIntegral Snr, RangeDrift Drift, StrainGlitchStream Glitches);
}
