using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Inference.Ensembles;

/// <summary>
/// Makes and searches every sample of a run, in memory and on one thread. Its triggers are those of <c>run</c>.
/// </summary>
internal static class SampleSimulator
{
    /// <summary>Only a merger counts as a match. A watcher may look at all that is found on the way.</summary>
    public static Observation.OfTriggers Run(Settings settings, CancellationToken stop, Action<Findings>? watch = null)
    {
        var gathered = new TriggerGatherer();
        foreach (Findings findings in SerialChain.Simulate(settings))
        {
            stop.ThrowIfCancellationRequested();
            gathered.Add(findings, settings);
            watch?.Invoke(findings);
        }

        return gathered.ToObservation(settings);
    }

    public static Observation.OfEvents RunNetwork(Settings settings, CancellationToken stop)
    {
        var gathered = new EventGatherer();
        foreach (Findings findings in SerialChain.Simulate(settings))
        {
            stop.ThrowIfCancellationRequested();
            gathered.Add(findings.Network!);
        }

        return gathered.ToObservation(settings);
    }
}
