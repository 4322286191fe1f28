namespace PehStream.Inference;

/// <summary>A median and a 90% interval.</summary>
internal readonly record struct Interval(double Median, double Low, double High);
