namespace PehStream.Inference;

/// <summary>An estimate with its 90% interval.</summary>
/// <param name="Median">The estimate.</param>
/// <param name="Low">The low end, which is 0 for an upper limit.</param>
/// <param name="High">The high end, which is an upper limit at 95%.</param>
public readonly record struct Interval(double Median, double Low, double High);
