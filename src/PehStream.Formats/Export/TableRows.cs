using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Formats.Export;

internal enum TableKind
{
    Triggers,
    Injections,
    Records,
    Segments,
}

/// <summary>The columns of the exported tables, and the cells of their rows.</summary>
internal static class TableRows
{
    public static readonly string[] TriggerColumns =
        ["id", "time", "tstart", "tend", "ifo", "snr", "amplitude", "amplitude_sigma", "is_record", "injection_id"];

    public static string[] ColumnsOf(TableKind table) =>
        table switch
        {
            TableKind.Injections =>
            [
                "id",
                "time",
                "population",
                "redshift",
                "luminosity_distance",
                "antenna",
                "amplitude_sigma",
                "optimal_snr",
            ],
            TableKind.Segments => ["start", "end", "ifo"],
            _ => TriggerColumns,
        };

    public static object?[] Of(Trigger row) =>
    [
        row.Id, row.TimeGps, row.WindowStartGps, row.WindowEndGps, row.Ifo,
        row.Snr, row.AmplitudeStrain, row.AmplitudeSigma, row.IsRecord, row.InjectionId,
    ];

    public static object?[] Of(Injection row) =>
        [
            row.Id,
            row.TimeGps,
            row.Population,
            row.Redshift,
            row.LuminosityDistanceMpc,
            row.Antenna,
            row.AmplitudeSigma,
            row.OptimalSnr,
        ];

    public static object?[] Of(Segment row, string ifo) => [row.StartGps, row.EndGps, ifo];
}
