namespace PehStream.Inference;

/// <summary>The chance of an event beyond a level within some more live time.</summary>
/// <param name="Seconds">The further live time.</param>
/// <param name="Level">In the unit of the records. For distances, beyond means nearer.</param>
/// <param name="IsRecord">Whether that level is the present record.</param>
/// <param name="Probability">The chance of at least one such event.</param>
public sealed record Forecast(double Seconds, double Level, bool IsRecord, double Probability);
