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
    private static readonly string[] TimeNames =
    [
        "gps",
        "gps_time",
        "geocent_time",
        "time",
        "peak_time",
        "trigger_time",
        "mjd",
        "utc",
        "date",
    ];
    private static readonly string[] DistanceNames =
    [
        "luminosity_distance",
        "luminosity_distance_mpc",
        "distance",
        "distance_mpc",
    ];
    private static readonly string[] BrightnessNames =
    [
        "BAT 1-sec Peak Photon Flux",
        "peak_flux",
        "flux",
        "amplitude",
        "brightness",
    ];

    /// <summary>Null if these are not the columns of such a table.</summary>
    public static EventColumns? Find(string[] columns, TableOptions options) =>
        FindTime(columns, options) is { } time && FindValue(columns, options) is var (kind, value) && time != value
            ? new EventColumns(kind, time, value)
            : null;

    public static InputException Missing(string name, string[] columns, TableOptions options)
    {
        if (columns.Length == 0)
        {
            return new InputException($"{name} is not a table of events: it has no header row that names its columns.");
        }

        (string? asked, string remedy) = FindTime(columns, options) is null
            ? (options.TimeColumn, "no column of times. Name it with `TimeColumn`")
            : (
                options.DistanceColumn ?? options.AmplitudeColumn,
                "no column of distances or brightnesses. Name it with `DistanceColumn` or `AmplitudeColumn`");
        string problem = asked is null
            ? remedy
            : $"no column {Spelling.Quote(asked)}. Did you mean {Spelling.Quote(Spelling.Nearest(asked, columns))}";
        string names = string.Join(", ", columns.Where(column => column.Length > 0).Take(24).Select(Spelling.Quote));
        return new InputException($"{name} has {problem}{(asked is null ? '.' : '?')}\nIts columns include {names}.");
    }

    private static int? FindTime(string[] columns, TableOptions options) =>
        ColumnNames.Find(columns, options.TimeColumn is { } name ? [name] : TimeNames);

    private static (EventKind Kind, int Column)? FindValue(string[] columns, TableOptions options)
    {
        (EventKind, int)? Try(EventKind kind, params string[] names) =>
            ColumnNames.Find(columns, names) is { } column ? (kind, column) : null;
        bool asksForTriggers =
            options.AmplitudeColumn is not { } asked || ColumnNames.Find([asked], "amplitude_sigma", "amplitude") is not null;
        return options.DistanceColumn is { } distance ? Try(EventKind.Distance, distance)
            : asksForTriggers
            && ColumnNames.Find(columns, "snr") is not null
            && Try(EventKind.Trigger, "amplitude_sigma") is { } triggers
                ? triggers
            : options.AmplitudeColumn is { } amplitude ? Try(EventKind.Brightness, amplitude)
            : Try(EventKind.Distance, DistanceNames) ?? Try(EventKind.Brightness, BrightnessNames);
    }
}
