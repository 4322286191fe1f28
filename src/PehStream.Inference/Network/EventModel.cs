using PehStream.Core.Configuration;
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
    private readonly Dictionary<DetectorSet, (EventRates Rates, double Seconds)> _combinations = [];
    private readonly double _unhiddenExposure;
    private readonly double _hiddenSeconds;

    /// <param name="settings">Only the search and the detectors' names are read.</param>
    /// <param name="response">The network's response to the population.</param>
    /// <param name="evolution">The population's history.</param>
    /// <param name="background">The slides. A combination that has none, or that hears no merger, is left out.</param>
    /// <param name="liveSecondsOf">The time behind the events, which the slides need not all cover.</param>
    /// <param name="signalsOnly">Whether the accidents have been taken out of the events.</param>
    public EventModel(
        Settings settings,
        NetworkResponse response,
        Func<double, double> evolution,
        Background background,
        Func<DetectorSet, double> liveSecondsOf,
        bool signalsOnly = false)
    {
        _hiddenSeconds = DeadTime.HiddenSeconds(settings.Search);
        double[] weights = response.Shells.Weights(evolution);
        foreach ((DetectorSet live, SlideCounts slides) in background.Combinations.Where(each => each.Counts.SlidSamples > 0))
        {
            double[] mergerHz = response.EventHz(weights, live, new DeadTime(slides, settings));
            var rates = new EventRates(mergerHz, signalsOnly ? null : slides);
            if (rates.MergerHz > 0 && liveSecondsOf(live) > 0)
            {
                _combinations.Add(live, (rates, liveSecondsOf(live)));
                _unhiddenExposure += liveSecondsOf(live) * response.CoincidentHz(weights, live);
            }
        }
    }

    public double LiveSeconds => _combinations.Values.Sum(each => each.Seconds);

    /// <summary>The mergers that are expected among the events at unit r0.</summary>
    public double Exposure => _combinations.Values.Sum(each => each.Seconds * each.Rates.MergerHz);

    /// <summary>How many mergers are heard within the dead time of one, at unit r0.</summary>
    public double CrowdingPerR0 => _hiddenSeconds * _unhiddenExposure / LiveSeconds;

    public IEnumerable<(DetectorSet Live, EventRates Rates)> Combinations =>
        _combinations.Select(each => (each.Key, each.Value.Rates));

    public bool Covers(DetectorSet live, EventCell cell) => EventRates.IsFitted(cell) && _combinations.ContainsKey(live);

    /// <summary>At unit r0, and on average over the live time.</summary>
    public double MergersAboveHz(double rank) => Mean(rates => rates.MergersAboveHz(rank));

    /// <summary>On average over the live time.</summary>
    public double AccidentsAboveHz(double rank) => Mean(rates => rates.AccidentsAboveHz(rank));

    /// <summary>It needs an exposure above zero.</summary>
    public Posterior Fit(IEnumerable<CellCount> counts)
    {
        List<(double CrossoverR0, int Events)> cells = [];

        // This part does not depend on r0, but it is what tells one history from another.
        double logMergerDensity = 0;
        foreach ((DetectorSet live, EventCell cell, int events) in counts.Where(each => Covers(each.Live, each.Cell)))
        {
            EventRates rates = _combinations[live].Rates;
            cells.Add((rates.CrossoverR0(cell), events));
            logMergerDensity += events * Math.Log(rates.MergerHzIn(cell));
        }

        double exposure = Exposure;
        double LogLikelihood(double r0) =>
            logMergerDensity + cells.Sum(cell => cell.Events * Math.Log(r0 + cell.CrossoverR0)) - (r0 * exposure);

        return Posterior.OfRate(LogLikelihood, cells.Sum(cell => cell.Events), exposure);
    }

    /// <summary>The chance that a merger made an event in a cell that the model covers: p_astro.</summary>
    public double AstrophysicalChance(DetectorSet live, EventCell cell, Posterior posterior)
    {
        double crossoverR0 = _combinations[live].Rates.CrossoverR0(cell);
        return crossoverR0 == 0 ? 1 : Math.Min(1, posterior.Mean(r0 => r0 / (r0 + crossoverR0)));
    }

    private double Mean(Func<EventRates, double> hzOf) =>
        _combinations.Count == 0 ? 0 : _combinations.Values.Sum(each => each.Seconds * hzOf(each.Rates)) / LiveSeconds;
}
