namespace PehStream.Formats.Strain.Plain;

/// <summary>Where a series is in a plain file.</summary>
internal sealed record RowPlace
{
    /// <summary>How many rows come before it.</summary>
    public long FirstRow { get; init; }

    public int Column { get; init; }

    /// <summary>Whether its length is only what a header says, so that reading must check it.</summary>
    public bool IsLengthPromised { get; init; }

    /// <summary>Whether the file has no times, or times that are not GPS. Without any, the start and the rate are NaN.</summary>
    public bool LacksGps { get; init; }

    /// <summary>The rates that a header in other words than GWOSC's speaks of.</summary>
    public double[] MentionedRatesHz { get; init; } = [];
}
