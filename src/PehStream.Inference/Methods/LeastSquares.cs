namespace PehStream.Inference.Methods;

/// <summary>An estimate with a symmetric 90% error, as the paper quotes them.</summary>
internal readonly record struct LeastSquares(double R0, double Error, int Events)
{
    public Interval Interval => new(R0, Math.Max(0, R0 - Error), R0 + Error);
}
