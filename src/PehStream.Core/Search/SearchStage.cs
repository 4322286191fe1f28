using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>One step of a search, which becomes a block of the graph on every worker.</summary>
/// <param name="Name">Its label in the metrics.</param>
/// <param name="Create">
/// Makes the step for one worker and one detector. Whatever state that holds needs no lock, and must change no result.
/// </param>
internal sealed record SearchStage(string Name, Func<Action<DetectorChannel>> Create)
{
    /// <summary>A step that keeps no state, so that all workers can share it.</summary>
    public static SearchStage Shared(string name, Action<DetectorChannel> work) => new(name, () => work);

    /// <summary>The step over whole batches, for one worker.</summary>
    public Action<Batch> ForWorker(int detectors)
    {
        Action<DetectorChannel>[] steps = [.. Enumerable.Range(0, detectors).Select(_ => Create())];
        return batch =>
        {
            for (int i = 0; i < steps.Length; i++)
            {
                steps[i](batch.Channels[i]);
            }
        };
    }
}
