namespace PehStream.Core.Results;

/// <summary>Triggers that coincide in two or more detectors. The fields are the columns of the event table.</summary>
public sealed record NetworkEvent
{
    /// <summary>Counts from 1, without holes, apart from the triggers' ids.</summary>
    public required long Id { get; init; }

    /// <summary>The GPS time of its first arrival.</summary>
    public required double TimeGps { get; init; }

    /// <summary>The detectors that triggered, as in <c>H1,L1</c>.</summary>
    public required string Ifos { get; init; }

    /// <summary>
    /// For pulses, the SNRs of all but the loudest detector in quadrature, so that a glitch in one gains nothing. For strain, the
    /// log of how much more often mergers give such an event than noise does.
    /// </summary>
    public required double Rank { get; init; }

    /// <summary>The SNRs of all its detectors in quadrature.</summary>
    public required double Snr { get; init; }

    /// <summary>How often the time slides of <see cref="LiveIfos"/> reach this rank.</summary>
    public required double FalseAlarmHz { get; init; }

    /// <summary>Whether the rank is above that of every earlier event.</summary>
    public required bool IsRecord { get; init; }

    /// <summary>The merger that two or more of its triggers are matched to, or null for an accident.</summary>
    public long? InjectionId { get; init; }

    /// <summary>One for each detector that triggered.</summary>
    public IReadOnlyList<Arrival> Arrivals { get; init; } = ValueList<Arrival>.Empty;

    /// <summary>The detectors that were live at the time.</summary>
    public required string LiveIfos { get; init; }

    /// <summary>
    /// In strain, the heavier mass of its template in suns, as the detector sees it. Null if that is not known.
    /// </summary>
    public double? Mass1Solar { get; init; }

    /// <summary>The lighter mass.</summary>
    public double? Mass2Solar { get; init; }

    /// <summary>The heavier body's spin along the orbit's axis, from -1 to 1.</summary>
    public double? Spin1z { get; init; }

    /// <summary>The lighter body's spin.</summary>
    public double? Spin2z { get; init; }

    internal EventCell Cell => EventCell.Of(Rank, Arrivals.Max(arrival => arrival.Snr), Arrivals.Count);

    /// <summary>For an event that was read from a user's file: why it cannot be one, or null if it can.</summary>
    internal string? FaultOfNumbers()
    {
        bool hasSnrs = Arrivals.Count >= 2 && Arrivals.All(arrival => arrival.Snr > 0);
        return hasSnrs && Rank > 0 ? null : $"Event {Id} needs a rank, and a time and an SNR in two detectors, all above 0.";
    }

    /// <summary>The event with its false-alarm rate from a later background, if that has its detectors.</summary>
    internal NetworkEvent Reassessed(Dictionary<string, FalseAlarmCurve> curves) =>
        curves.TryGetValue(LiveIfos, out FalseAlarmCurve? curve) ? this with { FalseAlarmHz = curve.HzAt(Rank) } : this;
}
