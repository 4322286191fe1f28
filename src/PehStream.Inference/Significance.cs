using PehStream.Core.Results;

namespace PehStream.Inference;

/// <summary>How much one trigger stands out. Both measures are null below the SNR at which the model starts.</summary>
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

    /// <summary>The trigger's id.</summary>
    public long Id { get; }

    /// <summary>The trigger's time.</summary>
    public double TimeGps { get; }

    /// <summary>The trigger's SNR.</summary>
    public double Snr { get; }

    /// <summary>The rate of louder false alarms.</summary>
    public double? FalseAlarmHz { get; }

    /// <summary>The chance that a merger made it, p_astro. It is also null if there are too few triggers to tell.</summary>
    public double? AstrophysicalChance { get; }
}
