using PehStream.Core.Results;

namespace PehStream.Core.Search.Shares;

/// <summary>Makes the events and the slides of a whole search from those of its shares.</summary>
internal interface IEventJoiner
{
    /// <summary>The totals of the whole search so far.</summary>
    CoincidenceState State { get; }

    /// <summary>Takes a share's next findings, whose triggers and injections already have the ids of the whole search.</summary>
    /// <param name="found">The findings.</param>
    /// <param name="injectionOffset">What makes one of the share's own ids of injections the whole search's.</param>
    NetworkFindings Join(Findings found, long injectionOffset);
}
