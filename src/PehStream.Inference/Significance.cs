using PehStream.Core.Results;

namespace PehStream.Inference;

/// <summary>
/// How much one trigger, or one event of a network, stands out. A measure is null where its model does not reach.
/// </summary>
public sealed class Significance
{
    internal Significance(ObservedTrigger trigger, double? falseAlarmHz, double? astrophysicalChance)
    {
        Id = trigger.Id;
        TimeGps = trigger.TimeGps;
        Snr = trigger.Snr;
        FalseAlarmHz = falseAlarmHz;
        AstrophysicalChance = astrophysicalChance;
    }

    internal Significance(NetworkEvent found, double? astrophysicalChance)
    {
        Id = found.Id;
        TimeGps = found.TimeGps;
        Snr = found.Snr;
        Rank = found.Rank;
        FalseAlarmHz = found.FalseAlarmHz;
        AstrophysicalChance = astrophysicalChance;
    }

    /// <summary>Its id.</summary>
    public long Id { get; }

    /// <summary>Its time.</summary>
    public double TimeGps { get; }

    /// <summary>Its SNR.</summary>
    public double Snr { get; }

    /// <summary>The rank of a network's event, which its false-alarm rate goes by. Null for a trigger.</summary>
    public double? Rank { get; }

    /// <summary>The rate of louder false alarms.</summary>
    public double? FalseAlarmHz { get; }

    /// <summary>The chance that a merger made it, p_astro. It is also null if there are too few triggers to tell.</summary>
    public double? AstrophysicalChance { get; }
}
