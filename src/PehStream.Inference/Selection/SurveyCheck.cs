using MathNet.Numerics.Distributions;
using PehStream.Core.Results;

namespace PehStream.Inference.Selection;

/// <summary>Tests whether a catalog's events are spread over its runs and distances as the selection expects.</summary>
internal static class SurveyCheck
{
    /// <summary>Each test is one-sided. Together they fail a few sound catalogs in a hundred.</summary>
    private const double Unlikely = 0.002;

    /// <summary>No simple population fits real distances exactly, so a smaller gap in their shares is only noted.</summary>
    private const double DistanceAllowance = 0.2;

    /// <summary>A run's dates are rough, and it may start slowly, so a shorter gap at one end means nothing.</summary>
    private const double EdgeAllowance = 0.1;

    public static void AddTo(FitResult result, SelectionSummary summary, CatalogEvent[] events)
    {
        if (events.Length > 0 && summary.Gpc3Years > 0)
        {
            result.Warnings.AddRange(Shares(summary.Runs, events.Length));
            result.Warnings.AddRange(Edges(summary.Runs, events, result.Observation.LiveTime));
            CheckDistances(result, summary, events);
        }
    }

    private static IEnumerable<string> Shares(IReadOnlyList<RunCount> runs, int events)
    {
        // Short runs may each be empty by chance, and yet not all of them.
        RunCount[] empty = [.. runs.Where(run => run.Observed == 0)];
        IEnumerable<RunCount[]> groups = [empty, .. runs.Except(empty).Select(run => new[] { run })];
        foreach (RunCount[] group in groups)
        {
            int observed = group.Sum(run => run.Observed);
            double expected = group.Sum(run => run.Expected);
            double share = Math.Min(1, expected / events);
            double chanceOfAsFew = Binomial.CDF(share, events, observed);
            double chanceOfAsMany = Binomial.CDF(1 - share, events, events - observed);
            if (Math.Min(chanceOfAsFew, chanceOfAsMany) < Unlikely)
            {
                string names = string.Join(" and ", group.Select(run => run.Name));
                yield return $"There are far {(observed < expected ? "fewer" : "more")} events in {names} than the selection "
                    + $"expects: {observed:N0}, for a share of {expected:F1}. If the catalog or `Conditions` treat the runs "
                    + "differently, r0 is biased. Pick those that are complete with `ObservingRuns`.";
            }
        }
    }

    /// <summary>A catalog that was released in the middle of a run has only a part of that run's volume-time.</summary>
    private static IEnumerable<string> Edges(IReadOnlyList<RunCount> runs, CatalogEvent[] events, LiveTime liveTime)
    {
        double startSeconds = 0;
        int first = 0;
        foreach (RunCount run in runs)
        {
            if (run.Observed > 1)
            {
                double ShareBefore(CatalogEvent each) => (liveTime.SecondsBefore(each.TimeGps) - startSeconds) / run.LiveSeconds;
                double before = ShareBefore(events[first]);
                double after = 1 - ShareBefore(events[first + run.Observed - 1]);
                double gap = Math.Max(before, after);
                if (gap > EdgeAllowance && Math.Pow(1 - gap, run.Observed) < Unlikely)
                {
                    yield return $"The {(before > after ? "first" : "last")} {100 * gap:F0}% of {run.Name} has no event, and "
                        + $"the rest has {run.Observed:N0}. If the catalog covers only a part of that run, r0 is too low. "
                        + "Leave it out with `ObservingRuns`, or give a `Selection` for that part.";
                }
            }

            startSeconds += run.LiveSeconds;
            first += run.Observed;
        }
    }

    /// <summary>The Kolmogorov-Smirnov distance, against the bound of Dvoretzky, Kiefer and Wolfowitz.</summary>
    private static void CheckDistances(FitResult result, SelectionSummary summary, CatalogEvent[] events)
    {
        double ExpectedShare(double distanceMpc) =>
            summary.Survey.NearerGpc3Years(distanceMpc, summary.Survey.LiveSeconds) / summary.Gpc3Years;

        IEnumerable<double> nearestFirst = events.Select(each => each.Value).Order();
        double largest = nearestFirst.Select((mpc, rank) => ((rank + 0.5) / events.Length) - ExpectedShare(mpc)).MaxBy(Math.Abs);
        double bound = Math.Sqrt(-Math.Log(Unlikely) / (2 * events.Length));
        if (Math.Abs(largest) > bound)
        {
            List<string> messages = Math.Abs(largest) > DistanceAllowance ? result.Warnings : result.Assumptions;
            messages.Add(
                $"The events are {(largest > 0 ? "nearer" : "farther")} than the selection expects, by more than chance: the "
                    + $"cumulative shares differ by up to {Math.Abs(largest):F2}. The masses, the evolution or the unit of the "
                    + "distances are not as assumed, and r0 depends on them. `FitsKappa` frees the evolution.");
        }
    }
}
