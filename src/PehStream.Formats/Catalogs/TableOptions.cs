using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Selection;
using PehStream.Formats.Tables.Units;
using PehStream.Formats.Text;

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

    /// <summary>The name of the column of luminosity distances, or of redshifts that are to stand for them.</summary>
    public string? DistanceColumn { get; init; }

    /// <summary>
    /// The unit of those distances, such as <c>Gpc</c> or <c>redshift</c>. It overrules any that the table states.
    /// </summary>
    public string? DistanceUnit { get; init; }

    /// <summary>The name of the table, in a file that has several with events.</summary>
    public string? Table { get; init; }

    /// <summary>Rows of a catalog that are at most this far apart are one event. With 0, every row is an event.</summary>
    public double? DuplicateSeconds { get; init; }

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

    /// <summary>Gives the luminosity distance in Mpc at a redshift. The science of that is not this project's.</summary>
    internal Func<CosmologySettings, Func<double, double>> DistancesIn { get; init; } =
        _ => throw new InvalidOperationException("Redshifts need a cosmology.");

    /// <summary>The present, after which no real event can lie.</summary>
    internal TimeProvider Time { get; init; } = TimeProvider.System;

    internal bool AsksForRedshifts => DistanceUnit?.Trim().ToLowerInvariant() is "z" or "redshift";

    internal bool GivesLiveTime => SegmentFiles.Count > 0 || DurationSeconds is not null;

    internal void Check()
    {
        if (DistanceColumn is not null && AmplitudeColumn is not null)
        {
            throw new InputException($"Give `DistanceColumn` {DistanceColumn} or `AmplitudeColumn`, not both.");
        }

        if (DistanceUnit is not null && !AsksForRedshifts && LengthUnit.Parse(DistanceUnit) is null)
        {
            throw new InputException(
                $"`DistanceUnit` must be redshift or a length, such as {LengthUnit.Examples}, not "
                    + $"{Spelling.Quote(DistanceUnit)}.");
        }

        Limits.DuplicateSeconds.Check(nameof(DuplicateSeconds), DuplicateSeconds);
        Limits.CheckDefined(nameof(TimeFormat), TimeFormat.GetValueOrDefault());
        Limits.DurationSeconds.Check(nameof(DurationSeconds), DurationSeconds);
        Limits.TimeGps.Check(nameof(StartGps), StartGps);
    }
}
