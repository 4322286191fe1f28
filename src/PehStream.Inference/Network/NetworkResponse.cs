using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Core.Search.Coincidence;
using PehStream.Core.Sky;
using PehStream.Inference.Response;

namespace PehStream.Inference.Network;

/// <summary>
/// The events that a population gives in a network, from injections through its gate, filter and coincidence. It depends on
/// no seed, no r0 and no glitch. Another star formation model, fewer live detectors or more dead time only reweight it.
/// </summary>
internal sealed class NetworkResponse
{
    /// <summary>With equal detectors, enough for an error in r0 of a fifth of the scatter of 120 days.</summary>
    private const int Injections = 1_200_000;

    /// <summary>With a noisier detector fewer injections make events, as the cube of its reach. More make up for it.</summary>
    private const double MostExtraEffort = 4;

    private const int Parts = 64;
    private const int RoughNoiseDraws = 2000;
    private const short NoEvent = -1;

    private readonly int _detectors;
    private readonly MergerDraw[] _coincident;

    /// <summary>For each of those, the cell of its event for each set of triggers that might be left to it.</summary>
    private readonly short[] _cells;

    /// <summary>Measures the response to one population. An effort below 1 is quicker and rougher.</summary>
    public NetworkResponse(Settings settings, PopulationSettings population, int threads, double effort = 1)
    {
        ChainResponse.ThrowIfCustom(settings.Search);
        _detectors = settings.Network.Count;
        Population = new Population(population with { R0 = 1 }, new Cosmology(settings.Cosmology));
        double secondBestGain = Listener.AllOf(settings).Select(listener => listener.Gain).OrderDescending().ElementAt(1);
        Shells = new RedshiftShells(Population, secondBestGain, MergerInjector.TriggerSnr(settings.Search));

        int windows = MergerInjector.WindowsFor(settings.Search, Population, redshift: 1);
        double extraEffort = Math.Clamp(Math.Pow(secondBestGain, -3), 1, MostExtraEffort);
        int injectionsInPart = SnippetSearch.Affordable(settings.Search, windows, effort * extraEffort * Injections) / Parts;
        var parts = new List<MergerDraw>[Parts];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.For(0, Parts, parallel, part => parts[part] = InjectPart(settings, part, injectionsInPart));
        Draws = [.. parts.SelectMany(part => part)];
        _coincident = Array.FindAll(Draws, draw => draw.Triggered.CanCoincide);
        _cells = CellsOfDraws(new CoincidenceRule(settings));

        Axis snr = ChainResponse.AxisFor(settings.Search);
        NoiseHz = NoiseSampler.Sample(settings.Search, snr, RoughNoiseDraws, part: 0, parts: 1).Sum(draw => (double)draw.Hz);

        // The rank follows the second-best detector.
        PopulationSettings heard = Population.Settings with { SnrAt200Mpc = secondBestGain * population.SnrAt200Mpc };
        Lift = new ScoreLift(PulseClass.Of(new Population(heard, Population.Cosmology)), Population, settings.Search);
    }

    /// <summary>At unit r0.</summary>
    public Population Population { get; }

    public RedshiftShells Shells { get; }

    public MergerDraw[] Draws { get; }

    public ScoreLift Lift { get; }

    /// <summary>One detector's triggers in white noise, to a few percent. It serves only to check the input.</summary>
    public double NoiseHz { get; }

    public Func<double, double> EvolutionOf(StarFormation model) =>
        Evolution.Of(model, Population.Settings.DelayGyr, Population.Cosmology);

    /// <summary>The rate of mergers that trigger in two or more of some detectors, at unit r0 and without dead time.</summary>
    public double CoincidentHz(double[] shellWeights, DetectorSet live)
    {
        double hz = 0;
        foreach (ref readonly MergerDraw draw in _coincident.AsSpan())
        {
            hz += new DetectorSet(draw.Triggered.Bits & live.Bits).CanCoincide ? draw.Hz * shellWeights[draw.Shell] : 0;
        }

        return hz;
    }

    /// <summary>The rate of events in each cell at unit r0, while some detectors are live.</summary>
    public double[] EventHz(double[] shellWeights, DetectorSet live, DeadTime deadTime)
    {
        double[] hz = new double[EventCell.Count];
        PerDetector<double> survival = default;
        for (int i = 0; i < _coincident.Length; i++)
        {
            ref readonly MergerDraw draw = ref _coincident[i];
            var triggered = new DetectorSet(draw.Triggered.Bits & live.Bits);
            for (int detector = 0; detector < _detectors; detector++)
            {
                survival[detector] = triggered.Contains(detector) ? deadTime.Survival(detector, draw.Snr[detector]) : 0;
            }

            // This steps through the subsets of the triggers.
            for (int left = triggered.Bits; left > 0; left = (left - 1) & triggered.Bits)
            {
                short cell = _cells[(i << _detectors) + left];
                if (cell != NoEvent)
                {
                    hz[cell] += draw.Hz * shellWeights[draw.Shell] * ChanceOfLeaving(new DetectorSet(left), survival);
                }
            }
        }

        return hz;
    }

    /// <summary>The chance that just these triggers are not hidden.</summary>
    private double ChanceOfLeaving(DetectorSet left, ReadOnlySpan<double> survival)
    {
        double chance = 1;
        for (int detector = 0; detector < _detectors; detector++)
        {
            chance *= left.Contains(detector) ? survival[detector] : 1 - survival[detector];
        }

        return chance;
    }

    /// <summary>Each injection has its own equal share of the quantiles, and each part a range of them.</summary>
    private List<MergerDraw> InjectPart(Settings settings, int part, int count)
    {
        double farthestRedshift = Shells.At((double)part / Parts).Redshift;
        var injector = new MergerInjector(settings, Population, farthestRedshift, $"network {Population.Settings.Name} {part}");
        List<MergerDraw> draws = [];
        for (int i = 0; i < count; i++)
        {
            (int shell, double redshift, double hz) = Shells.At((part + ((i + 0.5) / count)) / Parts);
            if (injector.Inject(shell, redshift, hz / ((double)Parts * count)) is { } draw)
            {
                draws.Add(draw);
            }
        }

        return draws;
    }

    private short[] CellsOfDraws(CoincidenceRule rule)
    {
        short[] cells = new short[_coincident.Length << _detectors];
        Array.Fill(cells, NoEvent);
        for (int i = 0; i < _coincident.Length; i++)
        {
            int triggered = _coincident[i].Triggered.Bits;
            for (int left = triggered; left > 0; left = (left - 1) & triggered)
            {
                cells[(i << _detectors) + left] = CellOf(_coincident[i], new DetectorSet(left), rule);
            }
        }

        return cells;
    }

    private short CellOf(in MergerDraw draw, DetectorSet left, CoincidenceRule rule)
    {
        Span<Peak> peaks = stackalloc Peak[PerDetector<Peak>.Length];
        int count = 0;
        for (int detector = 0; detector < _detectors; detector++)
        {
            if (left.Contains(detector))
            {
                peaks[count++] = draw.PeakIn(detector, mergerSample: 0);
            }
        }

        Coincident? best = null;
        for (int first = 0; first < count - 1; first++)
        {
            Coincident? found = rule.Best(peaks[first], peaks[(first + 1)..count]);
            best = best is null || found?.Rank > best.Value.Rank ? found : best;
        }

        return (short)(best?.Cell.Index ?? NoEvent);
    }
}
