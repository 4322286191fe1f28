using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Formats.Columns;

/// <summary>The tables that a network adds, or widens. Some of their columns are named for its detectors.</summary>
internal static class NetworkTables
{
    public static Table<FalseAlarmRate> Background { get; } = new Table<FalseAlarmRate>()
        .With("ifos", row => row.Ifos, (row, cell) => row with { Ifos = cell })
        .With("rank", row => row.Rank, (row, cell) => row with { Rank = cell })
        .With("far", row => row.FalseAlarmHz, (row, cell) => row with { FalseAlarmHz = cell });

    public static Table<NetworkEvent> EventsOf(Settings settings) =>
        settings.Input.HasTemplateColumns ? TemplateEvents(settings.Ifos) : Events(settings.Ifos);

    public static Table<NetworkEvent> Events(IEnumerable<string> ifos) => new Table<NetworkEvent>()
        .With("id", row => row.Id, (row, cell) => row with { Id = cell })
        .With("time", row => row.TimeGps, (row, cell) => row with { TimeGps = cell })
        .With("ifos", row => row.Ifos, (row, cell) => row with { Ifos = cell })
        .With("rank", row => row.Rank, (row, cell) => row with { Rank = cell })
        .With("snr", row => row.Snr, (row, cell) => row with { Snr = cell })
        .With("far", row => row.FalseAlarmHz, (row, cell) => row with { FalseAlarmHz = cell })
        .With("is_record", row => row.IsRecord, (row, cell) => row with { IsRecord = cell })
        .With("injection_id", row => row.InjectionId, (row, cell) => row with { InjectionId = cell })
        .WithArrivals(ifos, "snr", row => row.Arrivals, (row, arrivals) => row with { Arrivals = arrivals })
        .With("live_ifos", row => row.LiveIfos, (row, cell) => row with { LiveIfos = cell });

    /// <summary>The events of a search of strain.</summary>
    public static Table<NetworkEvent> TemplateEvents(IReadOnlyList<string> ifos) => Events(ifos)
        .With("mass1", row => row.Mass1Solar, (row, cell) => row with { Mass1Solar = cell })
        .With("mass2", row => row.Mass2Solar, (row, cell) => row with { Mass2Solar = cell })
        .With("spin1z", row => row.Spin1z, (row, cell) => row with { Spin1z = cell })
        .With("spin2z", row => row.Spin2z, (row, cell) => row with { Spin2z = cell })
        .WithChisqs(ifos);

    public static Table<Injection> Injections(IEnumerable<string> ifos, int formatVersion) => RunTables.Injections
        .InFormat(formatVersion)
        .With("ra", row => row.RightAscensionRadians, (row, cell) => row with { RightAscensionRadians = cell })
        .With("dec", row => row.DeclinationRadians, (row, cell) => row with { DeclinationRadians = cell })
        .With("psi", row => row.PsiRadians, (row, cell) => row with { PsiRadians = cell })
        .WithOptionalText("ifo", row => row.Ifo, (row, cell) => row with { Ifo = cell })
        .WithArrivals(ifos, "optimal_snr", row => row.Arrivals, (row, arrivals) => row with { Arrivals = arrivals });

    /// <summary>
    /// A time and an SNR for each detector. Reading the time adds the arrival, and reading the SNR completes it.
    /// </summary>
    private static Table<TRow> WithArrivals<TRow>(
        this Table<TRow> table,
        IEnumerable<string> ifos,
        string snrName,
        Func<TRow, IReadOnlyList<Arrival>> get,
        Func<TRow, IReadOnlyList<Arrival>, TRow> set)
    {
        foreach (string ifo in ifos)
        {
            TRow WithTime(TRow row, double? gps) =>
                gps is null ? row : set(row, new ValueList<Arrival>([.. get(row), new Arrival(ifo, gps.Value, Snr: 0)]));

            TRow WithSnr(TRow row, double? snr) => snr is not null && In(get(row), ifo) is { } arrival
                ? set(row, new ValueList<Arrival>([.. get(row).SkipLast(1), arrival with { Snr = snr.Value }]))
                : row;

            table = table
                .With($"time_{ifo}", row => In(get(row), ifo)?.TimeGps, WithTime)
                .With($"{snrName}_{ifo}", row => In(get(row), ifo)?.Snr, WithSnr);
        }

        return table;
    }

    private static Table<NetworkEvent> WithChisqs(this Table<NetworkEvent> table, IEnumerable<string> ifos)
    {
        foreach (string ifo in ifos)
        {
            NetworkEvent WithChisq(NetworkEvent row, double? chisq) => row with
            {
                Arrivals = new ValueList<Arrival>(
                    [.. row.Arrivals.Select(each => each.Ifo == ifo ? each with { Chisq = chisq } : each)]),
            };

            table = table.With($"chisq_{ifo}", row => In(row.Arrivals, ifo)?.Chisq, WithChisq);
        }

        return table;
    }

    private static Arrival? In(IReadOnlyList<Arrival> arrivals, string ifo)
    {
        for (int i = 0; i < arrivals.Count; i++)
        {
            if (arrivals[i].Ifo == ifo)
            {
                return arrivals[i];
            }
        }

        return null;
    }
}
