using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>
/// A bank's sketches in the order of their lengths, so that a waveform need meet only its neighbours. A few of their phases are
/// also kept in columns, where eight neighbours at a time can be ruled out.
/// </summary>
internal sealed class SketchIndex(SketchGrid grid)
{
    private const int Lanes = 8;

    /// <summary>One point in this many is in the columns.</summary>
    private const int Thinning = 4;

    private const int Columns = Sketch.Points / Thinning;

    /// <summary>Neighbours differ in length by up to this, and this share of it.</summary>
    private const double ReachSeconds = 0.03;

    private const double ReachShare = 0.03;

    /// <summary>Phases that differ by more than this, in the mean square, hardly ever give a good match.</summary>
    private const float HopelessSquareRadians = 0.4f;

    private readonly List<(Sketch Sketch, int Template)> _byLength = [];

    /// <summary>Each has spare values at its end, for a vector that runs over.</summary>
    private readonly List<float>[] _radians = [.. Enumerable.Range(0, Columns).Select(_ => new List<float>(new float[Lanes]))];

    public int Count => _byLength.Count;

    public IEnumerable<Sketch> Sketches => _byLength.Select(each => each.Sketch);

    /// <summary>Templates are numbered in the order in which they are added.</summary>
    public void Add(Sketch sketch)
    {
        int place = PlaceOf(sketch.ChirpSeconds);
        _byLength.Insert(place, (sketch, Count));
        for (int column = 0; column < Columns; column++)
        {
            _radians[column].Insert(place, sketch.Radians[PointOf(column)]);
        }
    }

    /// <summary>The template that matches best, or the first that is good enough. The match is zero if none is close.</summary>
    public (int Template, float Match) Find(Sketch sketch, float goodEnough = float.PositiveInfinity)
    {
        double reachSeconds = ReachSeconds + (ReachShare * Math.Abs(sketch.ChirpSeconds));
        int middle = PlaceOf(sketch.ChirpSeconds);
        int first = PlaceOf(sketch.ChirpSeconds - reachSeconds);
        int end = PlaceOf(sketch.ChirpSeconds + reachSeconds);
        Span<float> weights = stackalloc float[Columns];
        Span<float> slopes = stackalloc float[Columns];
        Weigh(sketch, weights, slopes);

        (int Template, float Match) best = (0, 0);
        for ((int down, int up) = (middle, middle); (down > first || up < end) && best.Match < goodEnough;)
        {
            bool goesUp = up < end && (up - middle <= middle - down || down <= first);
            int start = goesUp ? up : Math.Max(first, down - Lanes);
            (down, up) = goesUp ? (down, up + Lanes) : (start, up);
            uint close = CloseLanes(sketch, weights, slopes, start);
            for (; close != 0 && best.Match < goodEnough; close &= close - 1)
            {
                int index = start + BitOperations.TrailingZeroCount(close);
                float match = index < Count ? sketch.Match(_byLength[index].Sketch, grid.Hz) : 0;
                best = match > best.Match ? (_byLength[index].Template, match) : best;
            }
        }

        return best;
    }

    private static int PointOf(int column) => (column * Thinning) + (Thinning / 2);

    /// <summary>Each column's share of the power, and its frequency in standard deviations from the mean.</summary>
    private void Weigh(Sketch sketch, Span<float> weights, Span<float> slopes)
    {
        (float total, float sumHz, float sumSquares) = (float.Epsilon, 0, 0);
        for (int column = 0; column < Columns; column++)
        {
            (float amplitude, float hz) = (sketch.Shape[PointOf(column)], grid.Hz[PointOf(column)]);
            weights[column] = amplitude * amplitude;
            total += weights[column];
            sumHz += weights[column] * hz;
            sumSquares += weights[column] * hz * hz;
        }

        float meanHz = sumHz / total;
        float deviationHz = MathF.Sqrt(Math.Max(0.01f, (sumSquares / total) - (meanHz * meanHz)));
        for (int column = 0; column < Columns; column++)
        {
            weights[column] /= total;
            slopes[column] = (grid.Hz[PointOf(column)] - meanHz) / deviationHz;
        }
    }

    /// <summary>A bit for each of some neighbours whose phases are close, once a shift in time and phase is taken out.</summary>
    private uint CloseLanes(Sketch sketch, ReadOnlySpan<float> weights, ReadOnlySpan<float> slopes, int start)
    {
        (Vector256<float> mean, Vector256<float> tilt, Vector256<float> square) = (default, default, default);
        for (int column = 0; column < Columns; column++)
        {
            Vector256<float> apart = Vector256.Create<float>(CollectionsMarshal.AsSpan(_radians[column])[start..])
                - Vector256.Create(sketch.Radians[PointOf(column)]);
            Vector256<float> weighted = apart * weights[column];
            (mean, tilt, square) = (mean + weighted, tilt + (weighted * slopes[column]), square + (weighted * apart));
        }

        Vector256<float> residual = square - (mean * mean) - (tilt * tilt);
        return Vector256.LessThan(residual, Vector256.Create(HopelessSquareRadians)).ExtractMostSignificantBits();
    }

    private int PlaceOf(double chirpSeconds) =>
        Sorted.CountLeading(_byLength, chirpSeconds, static (each, seconds) => each.Sketch.ChirpSeconds < seconds);
}
