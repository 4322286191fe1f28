using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Units;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

internal enum EventKind
{
    Trigger,
    Distance,
    Brightness,
}

/// <summary>Which columns of a table hold its events' times and sizes.</summary>
internal sealed partial record EventColumns(EventKind Kind, int Time, int Value)
{
    private const int MaxColumnsInMessage = 24;

    private static readonly string[] TimeNames =
    [
        "gps", "gps_time", "geocent_time", "time", "peak_time", "trigger_time", "mjd", "utc", "ut", "date", "geocent_end_time",
        "end_time", "merger_time", "event_time", "tc", "datetime", "timestamp", "epoch", "date_obs", "obs_date", "t_0",
        "discovery_date",
    ];

    private static readonly string[] DistanceNames =
        ["luminosity_distance", "luminosity_distance_mpc", "distance", "distance_mpc"];

    private static readonly string[] RedshiftNames = ["redshift", "z"];

    private static readonly string[] BrightnessNames =
        ["BAT 1-sec Peak Photon Flux", "peak_flux", "flux", "amplitude", "brightness"];

    /// <summary>Null if these are not the columns of such a table.</summary>
    public static EventColumns? Find(string[] columns, TableOptions options)
    {
        if (FindTime(columns, options) is not { } time || FindValue(columns, options) is not { } value)
        {
            return null;
        }

        return time == value.Column ? null : new EventColumns(value.Kind, time, value.Column);
    }

    /// <summary>Says what is missing from the table that comes nearest.</summary>
    public static InputException Missing(TableFile file, TableOptions options)
    {
        int Merit(string[] headings) =>
            (FindValue(headings, options) is null ? 0 : 2) + (FindTime(headings, options) is null ? 0 : 1);
        InputTable? table =
            file.Tables.Where(each => each.Columns.Length > 0).MaxBy(each => (Merit(each.Headings), each.RowCount));
        if (table is null)
        {
            string lack = file.Format == "text"
                ? "no header row that names its columns"
                : $"no table with named columns in its {file.Format}";
            return new InputException($"{file.Name} is not a table of events: it has {lack}.");
        }

        IEnumerable<string> shown = table.Headings.Where(column => column.Length > 0).Take(MaxColumnsInMessage);
        string names = string.Join(", ", shown.Select(Spelling.Quote));
        string whose = file.Tables.Count > 1 ? $"The columns of its table {Spelling.Quote(table.Title)}" : "Its columns";
        return new InputException($"{file.Name} has {WhatIsMissing(table.Headings, options)}\n{whose} include {names}.");
    }

    public void CheckUnique(InputTable table)
    {
        table.CheckUnique(Time);
        table.CheckUnique(Value);
    }

    private static string WhatIsMissing(string[] columns, TableOptions options)
    {
        bool lacksTime = FindTime(columns, options) is null;
        string? askedValue = options.DistanceColumn ?? options.AmplitudeColumn;
        string? asked = lacksTime ? options.TimeColumn : askedValue;
        if (asked is not null)
        {
            return $"no column {Spelling.Quote(asked)}. Did you mean {Spelling.Quote(Spelling.Nearest(asked, columns))}?";
        }

        string redshifts = ColumnNames.Find(columns, RedshiftNames) is { } column
            ? $" `DistanceColumn` {Spelling.Quote(columns[column])} turns its redshifts into distances."
            : "";
        return lacksTime
            ? "no column of times. Name it with `TimeColumn`."
            : $"no column of distances or brightnesses. Name it with `DistanceColumn` or `AmplitudeColumn`.{redshifts}";
    }

    private static int? FindTime(string[] columns, TableOptions options) => options.TimeColumn is { } name
        ? ColumnNames.Find(columns, name)
        : ColumnNames.Find(columns, TimeNames)
            ?? FindBy(columns, column => TimeAndFormat().IsMatch(ColumnNames.LettersOutsideBrackets(column)));

    private static (EventKind Kind, int Column)? FindValue(string[] columns, TableOptions options)
    {
        static (EventKind, int)? As(EventKind kind, int? column) => column is { } found ? (kind, found) : null;
        (EventKind, int)? FindAs(EventKind kind, params string[] names) => As(kind, ColumnNames.Find(columns, names));

        if (options.DistanceColumn is not null)
        {
            return FindAs(EventKind.Distance, options.DistanceColumn);
        }

        string? amplitude = options.AmplitudeColumn;
        bool asksForTriggers = amplitude is null || ColumnNames.Find([amplitude], "amplitude_sigma", "amplitude") is not null;
        bool hasSnr = ColumnNames.Find(columns, "snr") is not null;
        if (asksForTriggers && hasSnr && FindAs(EventKind.Trigger, "amplitude_sigma") is { } triggers)
        {
            return triggers;
        }

        if (amplitude is not null)
        {
            return FindAs(EventKind.Brightness, amplitude);
        }

        return (options.AsksForRedshifts ? FindAs(EventKind.Distance, RedshiftNames) : null)
            ?? FindAs(EventKind.Distance, DistanceNames)
            ?? FindAs(EventKind.Brightness, BrightnessNames)
            ?? As(EventKind.Distance, FindBy(columns, StatedUnit.IsNameOfDistance));
    }

    private static int? FindBy(string[] columns, Func<string, bool> isMeant) =>
        Array.FindIndex(columns, column => isMeant(column) && !ColumnNames.IsErrorBar(column)) is >= 0 and var index
            ? index
            : null;

    /// <summary>As in time_utc, t_gps, unix_time and mjd_400.</summary>
    [GeneratedRegex(
        @"\A(t|time|date|obs|event)?(gps|mjd|[bht]?jd|utc|unix|posix|decimalyear)"
            + @"(t|time|timestamp|obs|s|seconds|ms|[0-9]+|inf)?\z")]
    private static partial Regex TimeAndFormat();
}
