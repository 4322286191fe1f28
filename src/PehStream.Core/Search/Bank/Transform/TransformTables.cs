using System.Collections.Concurrent;
using System.Numerics;

namespace PehStream.Core.Search.Bank.Transform;

/// <summary>The constants of an <see cref="InverseTransform"/> of one length. All workers share them.</summary>
internal sealed class TransformTables
{
    /// <summary>The values of a tile: 16 rows.</summary>
    public const int Tile = Row * Row;

    /// <summary>A root, its square and its cube, each as two floats.</summary>
    public const int FloatsPerRoot = 6;

    private const int Row = ComplexSeries.Row;

    private static readonly ConcurrentDictionary<int, Lazy<TransformTables>> ByLength = [];

    private TransformTables(int length)
    {
        int rows = length / Row;
        Roots = new float[FloatsPerRoot * rows / 4];
        for (int part = 0; part < rows / 4; part++)
        {
            double radians = Math.Tau * Reversed(part, rows / 4) / rows;
            for (int power = 1; power <= 3; power++)
            {
                int index = (FloatsPerRoot * part) + (2 * (power - 1));
                Roots[index] = (float)Math.Cos(power * radians);
                Roots[index + 1] = (float)Math.Sin(power * radians);
            }
        }

        Turns = new ComplexSeries(length);
        Places = new int[length];
        Samples = new int[length];
        for (int place = 0; place < length; place++)
        {
            (int tile, int inTile) = Math.DivRem(place, Tile);
            (int column, int rowInTile) = Math.DivRem(inTile, Row);
            int sampleOfRow = Reversed((tile * Row) + rowInTile, rows);
            Turns[place] = Complex.FromPolarCoordinates(1, Math.Tau * column * sampleOfRow / length);
            Samples[place] = sampleOfRow + (rows * Reversed(column, Row));
            Places[Samples[place]] = place;
        }
    }

    /// <summary>What turns the quarters of a part when it is split. They are the same for the n-th part of any size.</summary>
    public float[] Roots { get; }

    /// <summary>What turns each value between the transform down the columns and that along the rows.</summary>
    public ComplexSeries Turns { get; }

    /// <summary>Where the transform leaves each sample.</summary>
    public int[] Places { get; }

    /// <summary>Which sample it leaves in each place.</summary>
    public int[] Samples { get; }

    public static TransformTables For(int length) =>
        ByLength.GetOrAdd(length, key => new Lazy<TransformTables>(() => new TransformTables(key))).Value;

    /// <summary>A number below a power of two, with its bits in the opposite order.</summary>
    private static int Reversed(int number, int limit)
    {
        int reversed = 0;
        for (int bit = 1; bit < limit; bit *= 2)
        {
            reversed = (2 * reversed) + (number / bit % 2);
        }

        return reversed;
    }
}
