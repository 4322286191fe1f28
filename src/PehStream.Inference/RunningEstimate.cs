using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Methods;
using PehStream.Inference.Response;

namespace PehStream.Inference;

/// <summary>
/// The mixture estimate of a run so far, and at earlier live times, in memory that grows only with the logarithm of its
/// length.
/// </summary>
internal sealed class RunningEstimate(Settings settings, Lazy<ChainResponse> response)
{
    /// <summary>The history has a point each time the live time has grown by this factor.</summary>
    private const double Growth = 1.15;

    private readonly Axis _snr = ChainResponse.AxisFor(settings.Search);
    private readonly double[] _counts = new double[ChainResponse.AxisFor(settings.Search).Bins];
    private readonly List<Snapshot> _history = [];
    private readonly Lock _gate = new();
    private double _liveSeconds;
    private double _triggers;

    /// <summary>Only counts. The fits are made when someone asks.</summary>
    public void Add(Findings findings)
    {
        lock (_gate)
        {
            // An index spares each batch the allocation of an enumerator.
            for (int i = 0; i < findings.Triggers.Count; i++)
            {
                double snr = findings.Triggers[i].Snr;
                if (snr > _snr.Origin)
                {
                    _counts[_snr.BinOf(snr)]++;
                    _triggers++;
                }
            }

            _liveSeconds = findings.Checkpoint.LiveSeconds;
            double lastPointSeconds = _history.Count > 0 ? _history[^1].LiveSeconds : 0;
            if (_liveSeconds > Growth * lastPointSeconds && !TriggerFitter.HasTooFew(_triggers, _liveSeconds))
            {
                _history.Add(TakeSnapshot());
            }
        }
    }

    /// <summary>Oldest first, and empty while there are too few events.</summary>
    public List<Point> History()
    {
        List<Snapshot> snapshots;
        lock (_gate)
        {
            snapshots = [.. _history];
            if (_history.Count > 0 && _liveSeconds > _history[^1].LiveSeconds)
            {
                snapshots.Add(TakeSnapshot());
            }
        }

        List<Point> points = snapshots.ConvertAll(snapshot => snapshot.Fit.Value);
        return points.FindAll(point => double.IsFinite(point.R0.High));
    }

    private Snapshot TakeSnapshot()
    {
        double[] counts = [.. _counts];
        double liveSeconds = _liveSeconds;
        return new Snapshot(liveSeconds, new Lazy<Point>(() => Fit(counts, liveSeconds)));
    }

    private Point Fit(double[] counts, double liveSeconds)
    {
        ChainResponse chain = response.Value;
        StarFormation model = settings.Populations[0].StarFormation;
        Spectrum signal = chain.Signal(model).BySnr;
        var fit = new MixtureFit(counts, liveSeconds, signal, chain.Noise.BySnr, chain.DeadSeconds);
        var check = ModelCheck.Of(fit, counts, signal, chain.LiftPerR0(model));
        return new Point(liveSeconds, fit.Posterior.Interval, check.Warnings);
    }

    public sealed record Point(double LiveSeconds, Interval R0, IReadOnlyList<string> Warnings);

    private sealed record Snapshot(double LiveSeconds, Lazy<Point> Fit);
}
