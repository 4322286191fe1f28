using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Inference.Selection;

namespace PehStream.Inference;

/// <summary>How much a catalog's searches could see, under the first star formation model, and what they found.</summary>
public sealed class SelectionSummary
{
    internal SelectionSummary(
        CatalogSelection selection, string masses, StarFormation model, Survey survey, CatalogEvent[] events)
    {
        Exposure[] byRun = survey.ByRun();
        Exposure total = Exposure.Sum(byRun);
        double eventsPerGpc3Year = total.Gpc3Years > 0 ? events.Length / total.Gpc3Years : 0;
        RunCount CountOf(ObservingRun run, Exposure exposure) => new(
            run, exposure.Gpc3Years, eventsPerGpc3Year * exposure.Gpc3Years, events.Count(each => run.Contains(each.TimeGps)));

        Name = selection.Function.Name;
        FarPerYear = selection.Function.FarPerYear;
        Masses = masses;
        Model = model;
        Survey = survey;
        Gpc3Years = total.Gpc3Years;
        RelativeError = total.RelativeError;
        Runs = [.. selection.Runs.Zip(byRun, CountOf)];
    }

    /// <summary>The built-in selection's name, or the file.</summary>
    public string Name { get; }

    /// <summary>The false-alarm rate under which a merger counts as found, or null if the selection does not say.</summary>
    public double? FarPerYear { get; }

    /// <summary>The mass function that was assumed, in words.</summary>
    public string Masses { get; }

    /// <summary>The evolution that was assumed.</summary>
    public StarFormation Model { get; }

    /// <summary>The sensitive volume-time of all the runs: the number of events that are expected at unit r0.</summary>
    public double Gpc3Years { get; }

    /// <summary>The Monte Carlo error of that volume-time, as a share of it. It is 0 for a fitted selection.</summary>
    public double RelativeError { get; }

    /// <summary>The runs that were fitted, in order of time.</summary>
    public IReadOnlyList<RunCount> Runs { get; }

    /// <summary>From which figures draw what was expected.</summary>
    internal Survey Survey { get; }
}
