using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Formats.Columns;

/// <summary>
/// The columns of a run's tables. The log, every export and every feed follow from these lines. A released format cannot
/// change, so a new column goes last and names the format that first holds it.
/// </summary>
internal static class RunTables
{
    public static Table<Trigger> Triggers { get; } = new Table<Trigger>()
        .With("id", row => row.Id, (row, cell) => row with { Id = cell })
        .With("time", row => row.TimeGps, (row, cell) => row with { TimeGps = cell })
        .With("tstart", row => row.WindowStartGps, (row, cell) => row with { WindowStartGps = cell })
        .With("tend", row => row.WindowEndGps, (row, cell) => row with { WindowEndGps = cell })
        .With("ifo", row => row.Ifo, (row, cell) => row with { Ifo = cell })
        .With("snr", row => row.Snr, (row, cell) => row with { Snr = cell })
        .With("amplitude", row => row.AmplitudeStrain, (row, cell) => row with { AmplitudeStrain = cell })
        .With("amplitude_sigma", row => row.AmplitudeSigma, (row, cell) => row with { AmplitudeSigma = cell })
        .With("is_record", row => row.IsRecord, (row, cell) => row with { IsRecord = cell })
        .With("injection_id", row => row.InjectionId, (row, cell) => row with { InjectionId = cell });

    /// <summary>The triggers of a search of strain.</summary>
    public static Table<Trigger> TemplateTriggers { get; } = Triggers
        .With("mass1", row => row.Mass1Solar, (row, cell) => row with { Mass1Solar = cell })
        .With("mass2", row => row.Mass2Solar, (row, cell) => row with { Mass2Solar = cell })
        .With("spin1z", row => row.Spin1z, (row, cell) => row with { Spin1z = cell })
        .With("spin2z", row => row.Spin2z, (row, cell) => row with { Spin2z = cell })
        .With("chisq", row => row.Chisq, (row, cell) => row with { Chisq = cell })
        .With("reweighted_snr", row => row.ReweightedSnr, (row, cell) => row with { ReweightedSnr = cell });

    public static Table<Injection> Injections { get; } = new Table<Injection>()
        .With("id", row => row.Id, (row, cell) => row with { Id = cell })
        .With("time", row => row.TimeGps, (row, cell) => row with { TimeGps = cell })
        .With("population", row => row.Population, (row, cell) => row with { Population = cell })
        .With("redshift", row => row.Redshift, (row, cell) => row with { Redshift = cell })
        .With("luminosity_distance", row => row.LuminosityDistanceMpc, (row, cell) => row with { LuminosityDistanceMpc = cell })
        .With("antenna", row => row.Antenna, (row, cell) => row with { Antenna = cell })
        .With("amplitude_sigma", row => row.AmplitudeSigma, (row, cell) => row with { AmplitudeSigma = cell })
        .With("optimal_snr", row => row.OptimalSnr, (row, cell) => row with { OptimalSnr = cell });

    public static Table<SegmentRow> Segments { get; } = new Table<SegmentRow>()
        .With("start", row => row.StartGps, (row, cell) => row with { StartGps = cell })
        .With("end", row => row.EndGps, (row, cell) => row with { EndGps = cell })
        .With("ifo", row => row.Ifo, (row, cell) => row with { Ifo = cell });

    public static Table<Trigger> TriggersOf(Settings settings) => settings.Input.HasTemplateColumns ? TemplateTriggers : Triggers;

    /// <summary>The columns of the run that a trigger is from.</summary>
    public static Table<Trigger> TriggersLike(Trigger trigger) => trigger.Chisq is null ? Triggers : TemplateTriggers;
}

/// <summary>A stretch of live time, and whose it is.</summary>
internal readonly record struct SegmentRow(double StartGps, double EndGps, string Ifo);
