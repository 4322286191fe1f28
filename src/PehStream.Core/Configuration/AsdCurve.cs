namespace PehStream.Core.Configuration;

/// <summary>
/// A detector's amplitude spectral density, in strain per root hertz. It is straight between its points on logarithmic axes.
/// Beyond its ends it stays level, since the slope of a measured curve's last two points could be anything.
/// </summary>
internal sealed class AsdCurve
{
    /// <summary>A real curve climbs by many powers of ten below this, and no filter could keep that out of the band.</summary>
    public const double LevelBelowHz = 9.5;

    private readonly double[] _hz;
    private readonly double[] _asds;

    /// <summary>From each point to the next, the power of the frequency that the curve follows.</summary>
    private readonly double[] _slopes;

    /// <summary>The points are in order of frequency, and both of their numbers are finite and above zero.</summary>
    public AsdCurve(IReadOnlyList<(double Hz, double Asd)> points)
    {
        ArgumentOutOfRangeException.ThrowIfZero(points.Count);
        _hz = new double[points.Count];
        _asds = new double[points.Count];
        _slopes = new double[points.Count - 1];
        for (int i = 0; i < points.Count; i++)
        {
            (_hz[i], _asds[i]) = points[i];
            if (!IsPositive(_hz[i]) || !IsPositive(_asds[i]) || (i > 0 && _hz[i] < _hz[i - 1]))
            {
                throw new ArgumentException($"Point {i} is out of order, or not finite and above zero.", nameof(points));
            }
        }

        for (int i = 0; i < _slopes.Length; i++)
        {
            _slopes[i] = _hz[i + 1] > _hz[i] ? Math.Log(_asds[i + 1] / _asds[i]) / Math.Log(_hz[i + 1] / _hz[i]) : 0;
        }
    }

    /// <summary>The frequency of the first point.</summary>
    public double LowHz => _hz[0];

    /// <summary>The frequency of the last point.</summary>
    public double HighHz => _hz[^1];

    public double At(double hz)
    {
        if (hz <= LowHz || hz >= HighHz)
        {
            return hz <= LowHz ? _asds[0] : _asds[^1];
        }

        int found = _hz.AsSpan().BinarySearch(hz);
        int below = found >= 0 ? found : ~found - 1;
        return _asds[below] * Math.Pow(hz / _hz[below], _slopes[below]);
    }

    public AsdCurve Times(double factor) => new([.. _hz.Select((hz, i) => (hz, factor * _asds[i]))]);

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);
}
