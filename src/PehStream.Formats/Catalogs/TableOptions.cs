using PehStream.Formats.Configuration;

namespace PehStream.Formats.Catalogs;

/// <summary>What a user said about a table. Whatever is null is worked out from the table itself.</summary>
internal sealed record TableOptions
{
    public string? TimeColumn { get; init; }

    public TimeFormat? TimeFormat { get; init; }

    public string? AmplitudeColumn { get; init; }

    public string? DistanceColumn { get; init; }

    public IReadOnlyList<string> Conditions { get; init; } = [];

    public IReadOnlyList<string> SegmentFiles { get; init; } = [];

    public double? DurationSeconds { get; init; }

    public double? StartGps { get; init; }

    /// <summary>The user's settings, which apply over the defaults or over those in the table's marks.</summary>
    public IReadOnlyList<Assignment> Assignments { get; init; } = [];

    public bool GivesLiveTime => SegmentFiles.Count > 0 || DurationSeconds is not null;

    public bool IsEmpty =>
        Conditions.Count == 0
        && SegmentFiles.Count == 0
        && Assignments.Count == 0
        && this == new TableOptions { Conditions = Conditions, SegmentFiles = SegmentFiles, Assignments = Assignments };
}
