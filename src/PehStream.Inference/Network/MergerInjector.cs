using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;
using PehStream.Inference.Response;

namespace PehStream.Inference.Network;

/// <summary>
/// Injects mergers from all over the sky into snippets of noise, and searches them with the run's gate and filter.
/// </summary>
internal sealed class MergerInjector
{
    /// <summary>Windows further than this from a pulse's peak hardly feel it.</summary>
    private const double ReachHalfWidths = 2.5;

    /// <summary>
    /// A trigger that the noise makes anyway, to within this SNR, is an accident. The slides have counted those.
    /// </summary>
    private const double LeastLift = 1;

    private readonly Population _population;
    private readonly Listener[] _listeners;
    private readonly SnippetSearch _snippets;
    private readonly SearchSettings _search;
    private readonly float[] _injected;
    private SplitMix _random;

    /// <summary>For mergers up to a redshift, with the random numbers that a name picks.</summary>
    public MergerInjector(Settings settings, Population population, double maxRedshift, string stream)
    {
        _population = population;
        _listeners = Listener.AllOf(settings);
        _search = settings.Search;
        int windows = WindowsFor(_search, population, maxRedshift);
        _snippets = new SnippetSearch(_search, ChainResponse.AxisFor(_search), windows, stream);
        _injected = new float[_snippets.Samples];
        _random = new SplitMix(SplitMix.Key(0, stream));
    }

    public static int WindowsFor(SearchSettings search, Population population, double redshift) =>
        search.WindowSamples + (int)(2 * ReachHalfWidths * population.HalfWidthSamples(redshift));

    /// <summary>The SNR from which triggers count in a fit.</summary>
    public static double TriggerSnr(SearchSettings search) => Math.Max(search.ThresholdSnr, ChainResponse.LowestSnr);

    /// <summary>Null if no detector triggers, or if the merger is one of the unpromising that another stands in for.</summary>
    public MergerDraw? Inject(int shell, double redshift, double hz)
    {
        double distanceMpc = _population.Cosmology.LuminosityDistanceMpc(redshift);
        double fraction = _random.NextUniform();
        var merger = new Merger(Sample: 0, fraction, _population, redshift, distanceMpc, Orientation.Draw(ref _random));
        PerDetector<Pulse> pulses = default;
        for (int detector = 0; detector < _listeners.Length; detector++)
        {
            pulses[detector] = _listeners[detector].PulseOf(merger);
        }

        double keptShare = Math.Sqrt(RedshiftShells.Promise(SecondLoudestSnr(pulses[.._listeners.Length]), TriggerSnr(_search)));
        if (_random.NextUniform() > keptShare)
        {
            return null;
        }

        var draw = new MergerDraw { Shell = (short)shell, Hz = (float)(hz / keptShare) };
        for (int detector = 0; detector < _listeners.Length; detector++)
        {
            if (Search(pulses[detector]) is { } trigger)
            {
                draw.Triggered = draw.Triggered.With(detector);
                draw.Snr[detector] = (float)trigger.Snr;
                draw.DelaySamples[detector] = (short)trigger.PeakSample;
            }
        }

        return draw.Triggered.Count > 0 ? draw : null;
    }

    private static double SecondLoudestSnr(ReadOnlySpan<Pulse> pulses)
    {
        double loudest = 0;
        double second = 0;
        foreach (Pulse pulse in pulses)
        {
            second = Math.Max(second, Math.Min(loudest, pulse.OptimalSnr));
            loudest = Math.Max(loudest, pulse.OptimalSnr);
        }

        return second;
    }

    private (long PeakSample, double Snr)? Search(Pulse pulse)
    {
        Span<float> noise = _snippets.NextNoise();
        noise.CopyTo(_injected);
        int middle = _injected.Length / 2;
        GaussianPulse.Add(_injected, middle, pulse.Fraction, pulse.AmplitudeSigma, pulse.HalfWidthSamples);
        if (_snippets.Filter.FindLoudest(_injected, _search.ThresholdSnr) is not { } loudest)
        {
            return null;
        }

        double accidentSnr = Math.Max(_search.ThresholdSnr, loudest.Snr - LeastLift);
        bool isAccident = _snippets.Filter.FindLoudest(noise, accidentSnr) is not null;
        if (isAccident || _random.NextUniform() > _snippets.GateChance(_injected, loudest))
        {
            return null;
        }

        return (pulse.Sample + loudest.Start + _search.LeadSamples - middle, loudest.Snr);
    }
}
