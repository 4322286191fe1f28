using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>One step of a search, which becomes a block of the graph on every worker.</summary>
internal sealed class SearchStage
{
    private readonly Func<int, Action<Batch>> _forWorker;

    private SearchStage(string name, Func<int, Action<Batch>> forWorker)
    {
        Name = name;
        _forWorker = forWorker;
    }

    /// <summary>Its label in the metrics.</summary>
    public string Name { get; }

    /// <summary>A step that keeps no state, so that all workers can share it.</summary>
    public static SearchStage Shared(string name, Action<DetectorChannel> work) => OfEachDetector(name, () => work);

    /// <summary>
    /// A step that is made anew for each worker and detector. Its state needs no lock, and must change no result.
    /// </summary>
    public static SearchStage OfEachDetector(string name, Func<Action<DetectorChannel>> create) => new(name, detectors =>
    {
        Action<DetectorChannel>[] steps = [.. Enumerable.Range(0, detectors).Select(_ => create())];
        return batch =>
        {
            for (int i = 0; i < steps.Length; i++)
            {
                steps[i](batch.Channels[i]);
            }
        };
    });

    /// <summary>A step that sees all detectors at once, and is made anew for each worker.</summary>
    public static SearchStage OfNetwork(string name, Func<Action<Batch>> create) => new(name, _ => create());

    /// <summary>The step over whole batches, for one worker.</summary>
    public Action<Batch> ForWorker(int detectors) => _forWorker(detectors);
}
