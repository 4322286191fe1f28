using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

internal enum EventKind
{
    Trigger,
    Distance,
    Brightness,
}

/// <summary>Which columns of a table hold its events' times and sizes.</summary>
internal sealed record EventColumns(EventKind Kind, int Time, int Value)
{
    private const int MaxColumnsInMessage = 24;

    private static readonly string[] TimeNames =
        ["gps", "gps_time", "geocent_time", "time", "peak_time", "trigger_time", "mjd", "utc", "date"];

    private static readonly string[] DistanceNames =
        ["luminosity_distance", "luminosity_distance_mpc", "distance", "distance_mpc"];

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

    public static InputException Missing(string name, string[] columns, TableOptions options)
    {
        if (columns.Length == 0)
        {
            return new InputException($"{name} is not a table of events: it has no header row that names its columns.");
        }

        IEnumerable<string> shown = columns.Where(column => column.Length > 0).Take(MaxColumnsInMessage);
        string names = string.Join(", ", shown.Select(Spelling.Quote));
        return new InputException($"{name} has {WhatIsMissing(columns, options)}\nIts columns include {names}.");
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

        return lacksTime
            ? "no column of times. Name it with `TimeColumn`."
            : "no column of distances or brightnesses. Name it with `DistanceColumn` or `AmplitudeColumn`.";
    }

    private static int? FindTime(string[] columns, TableOptions options) =>
        ColumnNames.Find(columns, options.TimeColumn is { } name ? [name] : TimeNames);

    private static (EventKind Kind, int Column)? FindValue(string[] columns, TableOptions options)
    {
        (EventKind, int)? FindAs(EventKind kind, params string[] names) =>
            ColumnNames.Find(columns, names) is { } column ? (kind, column) : null;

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

        return FindAs(EventKind.Distance, DistanceNames) ?? FindAs(EventKind.Brightness, BrightnessNames);
    }
}
