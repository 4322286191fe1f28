using PehStream.Core.Selection;

namespace PehStream.Inference;

/// <summary>One observing run's part in a fit with a selection.</summary>
public sealed class RunCount
{
    internal RunCount(ObservingRun run, double gpc3Years, double expected, int observed)
    {
        Name = run.Name;
        LiveSeconds = run.Seconds;
        Gpc3Years = gpc3Years;
        Expected = expected;
        Observed = observed;
    }

    /// <summary>Such as O4a.</summary>
    public string Name { get; }

    /// <summary>The time that the selection gives the run.</summary>
    public double LiveSeconds { get; }

    /// <summary>Its sensitive volume-time.</summary>
    public double Gpc3Years { get; }

    /// <summary>Its share of all the events, by its volume-time.</summary>
    public double Expected { get; }

    /// <summary>How many of the events are its own.</summary>
    public int Observed { get; }
}
