using PehStream.Core.Configuration;
using PehStream.Inference.Response;

namespace PehStream.Inference.Methods;

/// <summary>
/// The paper's three estimates under one star formation model. Each is null if it has too few events. A fit is made only
/// when it is asked for, and only once.
/// </summary>
internal sealed class PaperEstimates
{
    private readonly StarFormation _model;
    private readonly Lazy<LeastSquares?> _counts;
    private readonly Lazy<LeastSquares?> _peh;

    public PaperEstimates(
        ChainResponse response, StarFormation model, TimedEvent[] events, List<TimedEvent> lateRecords, double liveSeconds)
    {
        var curve = new Lazy<PaperCurve>(() => new PaperCurve(response, model));
        _model = model;
        _counts = new Lazy<LeastSquares?>(() => PaperFits.Counts(events, liveSeconds, curve.Value));
        _peh = new Lazy<LeastSquares?>(() => PaperFits.Peh(lateRecords, curve.Value));
    }

    public Estimate? Counts() => _counts.Value is { } fit ? ToEstimate(FitMethod.Counts, fit) : null;

    public Estimate? Peh() => _peh.Value is { } fit ? ToEstimate(FitMethod.Peh, fit) : null;

    public Estimate? Combined()
    {
        if (_counts.Value is not { } counts || _peh.Value is not { } peh)
        {
            return null;
        }

        return ToEstimate(FitMethod.Combined, PaperFits.Combine(counts, peh));
    }

    private Estimate ToEstimate(FitMethod method, LeastSquares fit) => new(method, _model, fit.Interval, fit.Events);
}
