namespace PehStream.Inference;

/// <summary>The chance of an event beyond a level within some more live time.</summary>
public sealed class Forecast
{
    internal Forecast(double seconds, double level, bool isRecord, double probability)
    {
        Seconds = seconds;
        Level = level;
        IsRecord = isRecord;
        Probability = probability;
    }

    /// <summary>The further live time.</summary>
    public double Seconds { get; }

    /// <summary>In the unit of the records. For distances, beyond means nearer.</summary>
    public double Level { get; }

    /// <summary>Whether that level is the present record.</summary>
    public bool IsRecord { get; }

    /// <summary>The chance of at least one such event.</summary>
    public double Probability { get; }
}
