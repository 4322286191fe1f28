using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>
/// A bank's events and slides depend only on the last minutes, so a share has the very ones of an undivided search. They need
/// only their ids and records. The false-alarm rates stay as each share announced them.
/// </summary>
internal sealed class BankEventJoiner : IEventJoiner
{
    public CoincidenceState State { get; private set; } = new();

    public NetworkFindings Join(Findings found, long injectionOffset)
    {
        NetworkFindings decided = found.Network!;
        CoincidenceState own = found.Checkpoint.Network!.Coincidence;
        long idOffset = State.Events + decided.Events.Count - own.Events;
        List<NetworkEvent> events = [];
        foreach (NetworkEvent each in decided.Events)
        {
            bool isRecord = State.IsRecord(each.Rank);
            long? injectionId = each.InjectionId + injectionOffset;
            events.Add(each with { Id = each.Id + idOffset, IsRecord = isRecord, InjectionId = injectionId });
            State = State.AfterEvent(each.Rank, own.LastEventSample);
        }

        State = State with { DecidedSample = own.DecidedSample, OpenSpans = own.OpenSpans };
        return decided with
        {
            Events = events,
            Pictures = [.. decided.Pictures.Select(picture => picture with { EventId = picture.EventId + idOffset })],
        };
    }
}
