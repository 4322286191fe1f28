namespace PehStream.Inference;

/// <summary>The chance of an event beyond a level within some more live time.</summary>
internal sealed record Forecast(double Seconds, double Level, bool IsRecord, double Probability);
