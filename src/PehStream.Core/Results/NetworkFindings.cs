namespace PehStream.Core.Results;

/// <summary>A peak that went into the slides of some live detectors. Its sample counts only the time of those.</summary>
internal readonly record struct SlidPeak(DetectorSet Live, Peak Peak);

/// <summary>What the coincidence decided in one stretch of the stream.</summary>
/// <param name="Events">In order.</param>
/// <param name="Spans">Which detectors were live, and when.</param>
/// <param name="Background">What the slides gained.</param>
/// <param name="SlidPeaks">What went into them. A resumed run slides its first peaks against the last of these.</param>
internal sealed record NetworkFindings(
    IReadOnlyList<NetworkEvent> Events, IReadOnlyList<LiveSpan> Spans, Background Background, IReadOnlyList<SlidPeak> SlidPeaks)
{
    /// <summary>In strain, one for each of the events that may be a merger.</summary>
    public IReadOnlyList<EventPicture> Pictures { get; init; } = [];

    /// <summary>In strain, the injections of this stretch that the search found, in order.</summary>
    public IReadOnlyList<FoundInjection> FoundInjections { get; init; } = [];

    /// <summary>The events whose picture shows a detector, in order.</summary>
    public IEnumerable<(NetworkEvent Event, EventPicture Picture)> PicturedEvents() => Pictures
        .Where(picture => picture.Detectors.Count > 0)
        .Join(Events, picture => picture.EventId, found => found.Id, (picture, found) => (found, picture));
}
