using PehStream.Core.Results;
using PehStream.Formats.Catalogs;

namespace PehStream.Formats.Tables.Times;

/// <summary>What is known of a table's times from outside it.</summary>
/// <param name="Format">The user's own word, which overrules the table.</param>
internal sealed record TimeHints(TimeFormat? Format)
{
    /// <summary>
    /// For a kind of table that has this format unless it says otherwise, and no missing or doubtful times.
    /// </summary>
    public TimeFormat? Usual { get; init; }

    /// <summary>From the start of the given live time to its end, which is infinite if only the start was given.</summary>
    public Segment? Placed { get; init; }

    public double? DurationSeconds { get; init; }

    /// <summary>No real event is later.</summary>
    public double NowGps { get; init; } = double.PositiveInfinity;
}
