using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Search.Coincidence;

namespace PehStream.Core.Search.Shares;

/// <summary>
/// The slides of pulses depend on all that came before, so no share can have those of an undivided search. But they are made
/// from triggers and live time alone, so the coincidence is done again here.
/// </summary>
internal sealed class TriggerEventJoiner(Settings settings) : IEventJoiner
{
    private readonly TriggerEventSearch _search = new(settings);

    /// <summary>The triggers that were passed on while they still waited for their ids.</summary>
    private HashSet<(string Ifo, double TimeGps)> _passedOn = [];
    private long _searchedSample;

    public CoincidenceState State => _search.State;

    public NetworkFindings Join(Findings found, long injectionOffset)
    {
        NetworkCheckpoint network = found.Checkpoint.Network!;
        Trigger[] newTriggers = [.. found.Triggers.Concat(network.OpenTriggers).Where(each => !_passedOn.Contains(KeyOf(each)))];
        _passedOn = [.. network.OpenTriggers.Select(KeyOf)];

        var newTime = new SampleRange(_searchedSample, found.Checkpoint.Total.Sample);
        IEnumerable<LiveSpan> newLiveTime = found.Network!.Spans
            .Concat(network.Coincidence.OpenSpans)
            .Select(span => span with { Range = span.Range.Intersect(newTime) })
            .Where(span => !span.Range.IsEmpty);
        _searchedSample = newTime.End;
        return _search.Decide(newTriggers, newLiveTime, network.Coincidence.DecidedSample);
    }

    private static (string, double) KeyOf(Trigger trigger) => (trigger.Ifo, trigger.TimeGps);
}
