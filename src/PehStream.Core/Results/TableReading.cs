namespace PehStream.Core.Results;

/// <summary>How a table was read, so that its user can see a misreading at a glance.</summary>
internal sealed record TableReading
{
    /// <summary>Such as FITS.</summary>
    public required string FileFormat { get; init; }

    /// <summary>The table's name, if its file has several.</summary>
    public required string? Title { get; init; }

    public required string TimeColumn { get; init; }

    /// <summary>As an option names it, or null for one that only a file can state.</summary>
    public required string? TimeFormat { get; init; }

    /// <summary>As a sentence says it.</summary>
    public required string TimeFormatName { get; init; }

    public required string ValueColumn { get; init; }

    /// <summary>What that column holds, such as distances or magnitudes.</summary>
    public required string Quantity { get; init; }

    /// <summary>The column's own unit, or null if it has none.</summary>
    public required string? Unit { get; init; }

    public required bool IsUnitAssumed { get; init; }

    /// <summary>From the first event that was used to the last. Null if there is none.</summary>
    public required Segment? Events { get; init; }

    /// <summary>False for times that count from an unknown start.</summary>
    public required bool HasDates { get; init; }
}
