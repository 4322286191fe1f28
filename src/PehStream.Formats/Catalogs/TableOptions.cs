using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Selection;

namespace PehStream.Formats.Catalogs;

/// <summary>How to read a table of events. Whatever is null or empty is worked out from the table itself.</summary>
public sealed record TableOptions
{
    /// <summary>The name of the column of times.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>How those times are written.</summary>
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>The name of the column of brightnesses.</summary>
    public string? AmplitudeColumn { get; init; }

    /// <summary>The name of the column of luminosity distances.</summary>
    public string? DistanceColumn { get; init; }

    /// <summary>Tests that a row must pass, such as <c>far&lt;1</c>.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = [];

    /// <summary>Lists of the live time, as start and end in GPS seconds.</summary>
    public IReadOnlyList<string> SegmentFiles { get; init; } = [];

    /// <summary>The live time, if there is no list of it.</summary>
    public double? DurationSeconds { get; init; }

    /// <summary>Where <see cref="DurationSeconds"/> starts.</summary>
    public double? StartGps { get; init; }

    /// <summary>The user's settings, which apply over the defaults or over those in the table's marks.</summary>
    internal IReadOnlyList<Assignment> Assignments { get; init; } = [];

    /// <summary>The selection of the fit that the table is read for, whose runs are then its live time.</summary>
    internal RunChoice? Runs { get; init; }

    internal bool GivesLiveTime => SegmentFiles.Count > 0 || DurationSeconds is not null;

    internal void Check()
    {
        if (DistanceColumn is not null && AmplitudeColumn is not null)
        {
            throw new InputException($"Give `DistanceColumn` {DistanceColumn} or `AmplitudeColumn`, not both.");
        }

        Limits.CheckDefined(nameof(TimeFormat), TimeFormat.GetValueOrDefault());
        Limits.DurationSeconds.Check(nameof(DurationSeconds), DurationSeconds);
        Limits.TimeGps.Check(nameof(StartGps), StartGps);
    }
}
