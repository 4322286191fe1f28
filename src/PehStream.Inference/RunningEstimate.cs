using PehStream.Core.Configuration;
using PehStream.Core.Records;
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
    private readonly List<(double LiveSeconds, Lazy<Point> Fit)> _history = [];
    private readonly Lock _gate = new();
    private double _liveSeconds, _triggers;

    /// <summary>Only counts. The fits are made when someone asks.</summary>
    public void Add(Findings findings)
    {
        lock (_gate)
        {
            foreach (
                Trigger trigger in findings.Triggers.Count == 0 ? [] : findings.Triggers.Where(each => each.Snr > _snr.Origin))
            {
                _counts[_snr.BinOf(trigger.Snr)]++;
                _triggers++;
            }

            _liveSeconds = findings.Checkpoint.LiveSeconds;
            if (_liveSeconds > Growth * _history.LastOrDefault().LiveSeconds && !TriggerFitter.HasTooFew(_triggers, _liveSeconds))
            {
                _history.Add(Snapshot());
            }
        }
    }

    /// <summary>Oldest first, and empty while there are too few events.</summary>
    public List<Point> History()
    {
        List<(double LiveSeconds, Lazy<Point> Fit)> points;
        lock (_gate)
        {
            points = _history.Count > 0 && _liveSeconds > _history[^1].LiveSeconds ? [.. _history, Snapshot()] : [.. _history];
        }

        return points.ConvertAll(point => point.Fit.Value).FindAll(point => double.IsFinite(point.R0.High));
    }

    private (double, Lazy<Point>) Snapshot()
    {
        (double[] counts, double seconds) = ([.. _counts], _liveSeconds);
        return (seconds, new Lazy<Point>(() =>
        {
            ChainResponse chain = response.Value;
            StarFormation model = settings.Populations[0].StarFormation;
            Spectrum signal = chain.Signal(model).BySnr;
            var fit = new MixtureFit(counts, seconds, signal, chain.Noise.BySnr, chain.DeadSeconds);
            var check = ModelCheck.Of(fit, counts, signal, chain.LiftPerR0(model));
            return new Point(seconds, fit.Posterior.Interval, check.Warnings);
        }));
    }

    public sealed record Point(double LiveSeconds, Interval R0, IReadOnlyList<string> Warnings);
}
