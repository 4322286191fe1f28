using PehStream.Core.Results;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Network;

/// <summary>How many events fell in one cell while some detectors were live.</summary>
internal readonly record struct CellCount(DetectorSet Live, EventCell Cell, int Events);

/// <summary>
/// The events of a run as a Poisson mixture (Farr et al. 2015, arXiv:1302.5341) of mergers, from injections, and accidents,
/// from the slides. The slides also give the number of accidents, so r0 is all that is fitted.
/// </summary>
internal sealed class EventModel
{
    private readonly Dictionary<DetectorSet, (IEventRates Rates, double Seconds)> _combinations = [];

    /// <param name="background">The slides. A combination that has none, or that hears no merger, is left out.</param>
    /// <param name="ratesOf">The rates of a combination of live detectors, from its slides.</param>
    /// <param name="liveSecondsOf">The time behind the events, which the slides need not all cover.</param>
    public EventModel(
        Background background, Func<DetectorSet, SlideCounts, IEventRates> ratesOf, Func<DetectorSet, double> liveSecondsOf)
    {
        foreach ((DetectorSet live, SlideCounts slides) in background.Combinations.Where(each => each.Counts.SlidSamples > 0))
        {
            if (ratesOf(live, slides) is { MergerHz: > 0 } rates && liveSecondsOf(live) is > 0 and var seconds)
            {
                _combinations.Add(live, (rates, seconds));
            }
        }
    }

    public double LiveSeconds => _combinations.Values.Sum(each => each.Seconds);

    /// <summary>The mergers that are expected among the events at unit r0.</summary>
    public double Exposure => _combinations.Values.Sum(each => each.Seconds * each.Rates.MergerHz);

    /// <summary>The Monte Carlo error of that, as a share of it.</summary>
    public double ExposureError => ErrorAbove(rank: 0);

    /// <summary>Whether it hears mergers, and knows well enough how many.</summary>
    public bool GivesRate => Exposure > 0 && ExposureError <= Posterior.MostExposureError;

    public IEnumerable<(DetectorSet Live, IEventRates Rates)> Combinations =>
        _combinations.Select(each => (each.Key, each.Value.Rates));

    public bool Covers(DetectorSet live, EventCell cell) =>
        _combinations.TryGetValue(live, out (IEventRates Rates, double) known) && known.Rates.IsFitted(cell);

    /// <summary>At unit r0, and on average over the live time.</summary>
    public double MergersAboveHz(double rank) => MeanOver(live => _combinations[live].Rates.MergersAboveHz(rank));

    /// <summary>The Monte Carlo error of that, as a share of it. It is NaN above the loudest injection.</summary>
    public double ErrorAbove(double rank)
    {
        double variance = _combinations.Values.Sum(each => each.Rates.VarianceAbove([(rank, each.Seconds)]));
        return Math.Sqrt(variance) / (LiveSeconds * MergersAboveHz(rank));
    }

    /// <summary>On average over the live time.</summary>
    public double AccidentsAboveHz(double rank) => MeanOver(live => _combinations[live].Rates.AccidentsAboveHz(rank));

    /// <summary>It needs an exposure above zero.</summary>
    public Posterior Fit(IEnumerable<CellCount> counts)
    {
        List<(double CrossoverR0, int Events)> cells = [];

        // This part does not depend on r0, but it is what tells one history from another.
        double logMergerDensity = 0;
        foreach ((DetectorSet live, EventCell cell, int events) in counts.Where(each => Covers(each.Live, each.Cell)))
        {
            IEventRates rates = _combinations[live].Rates;
            cells.Add((rates.CrossoverR0(cell), events));
            logMergerDensity += events * Math.Log(rates.MergerHzIn(cell));
        }

        double exposure = Exposure;
        double LogLikelihood(double r0) =>
            logMergerDensity + cells.Sum(cell => cell.Events * Math.Log(r0 + cell.CrossoverR0)) - (r0 * exposure);

        return Posterior.OfRate(LogLikelihood, cells.Sum(cell => cell.Events), exposure).WithExposureError(ExposureError);
    }

    /// <summary>The chance that a merger made an event in a cell that the model covers: p_astro.</summary>
    public double AstrophysicalChance(DetectorSet live, EventCell cell, Posterior posterior)
    {
        double crossoverR0 = _combinations[live].Rates.CrossoverR0(cell);
        return crossoverR0 == 0 ? 1 : Math.Min(1, posterior.Mean(r0 => r0 / (r0 + crossoverR0)));
    }

    /// <summary>The mean of a rate over the live time.</summary>
    public double MeanOver(Func<DetectorSet, double> hzOf) =>
        _combinations.Count == 0 ? 0 : _combinations.Sum(each => each.Value.Seconds * hzOf(each.Key)) / LiveSeconds;
}
