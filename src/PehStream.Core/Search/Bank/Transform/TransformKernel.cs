using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Transform;

/// <summary>The arithmetic of <see cref="InverseTransform"/>, for any width of vector.</summary>
/// <remarks>
/// The spectrum is a table of rows of 16 bins. First each column is transformed, all 16 side by side, which needs no shuffle:
/// the table is split into four parts, each of those into four, and so on down to single rows. Then each tile of 16 rows is
/// transposed, so that the transforms along its rows also go side by side. Every value meets the same operations at any width.
/// </remarks>
internal static class TransformKernel<T>
    where T : struct, ILanes<T>
{
    private const int Row = ComplexSeries.Row;
    private const int Tile = TransformTables.Tile;

    /// <summary>A part this small stays in the nearest cache, so it is finished before the next is begun.</summary>
    private const int CachedLength = 64 * Row;

    public static void Apply(InverseTransform transform, ComplexSeries first, ComplexSeries second, float powerLimit)
    {
        // All later splits are into four.
        int parts = int.IsOddInteger(BitOperations.Log2((uint)transform.Length)) ? 2 : 4;
        if (parts == 2)
        {
            MultiplyAndHalve(first, second, transform.Values);
        }
        else
        {
            MultiplyAndQuarter(first, second, transform.Values);
        }

        for (int part = 0; part < parts; part++)
        {
            Finish(transform, part, transform.Length / parts, powerLimit);
        }
    }

    /// <summary>Transforms the n-th of the parts of some length.</summary>
    private static void Finish(InverseTransform transform, int part, int length, float powerLimit)
    {
        if (length > CachedLength)
        {
            Split(transform, part, count: 1, length);
            for (int quarter = 0; quarter < 4; quarter++)
            {
                Finish(transform, (4 * part) + quarter, length / 4, powerLimit);
            }

            return;
        }

        for (int count = 1; count * Row < length; count *= 4)
        {
            Split(transform, part * count, count, length / count);
        }

        for (int start = part * length; start < (part + 1) * length; start += Tile)
        {
            Transpose(ref Unsafe.Add(ref transform.Values.FirstReal, start), ref transform.Transposed.FirstReal);
            Transpose(ref Unsafe.Add(ref transform.Values.FirstImaginary, start), ref transform.Transposed.FirstImaginary);
            TurnAndQuarter(transform, start);
            FinishTile(transform, start, powerLimit);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MultiplyAndHalve(ComplexSeries first, ComplexSeries second, ComplexSeries values)
    {
        var factors = new Factors(first, second, secondStart: 0);
        ref float real = ref values.FirstReal;
        ref float imaginary = ref values.FirstImaginary;
        nint half = values.Length / 2;
        for (nint i = 0; i < half; i += T.Count)
        {
            ComplexVector<T> a = factors.ProductAt(i);
            ComplexVector<T> b = factors.ProductAt(i + half);
            (a + b).Store(ref real, ref imaginary, i);
            (a - b).Store(ref real, ref imaginary, i + half);
        }
    }

    private static void MultiplyAndQuarter(ComplexSeries first, ComplexSeries second, ComplexSeries values) =>
        Quarter(new Factors(first, second, secondStart: 0), values);

    private static void TurnAndQuarter(InverseTransform transform, int start) =>
        Quarter(new Factors(transform.Transposed, transform.Tables.Turns, start), transform.Transposed);

    /// <summary>A first split, whose roots are all 1.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Quarter(in Factors given, ComplexSeries values)
    {
        Factors factors = given;
        ref float real = ref values.FirstReal;
        ref float imaginary = ref values.FirstImaginary;
        nint quarter = values.Length / 4;
        for (nint i = 0; i < quarter; i += T.Count)
        {
            ComplexVector<T> a = factors.ProductAt(i);
            ComplexVector<T> c = factors.ProductAt(i + (2 * quarter));
            ComplexVector<T> evenSum = a + c;
            ComplexVector<T> evenGap = a - c;
            ComplexVector<T> b = factors.ProductAt(i + quarter);
            ComplexVector<T> d = factors.ProductAt(i + (3 * quarter));
            ComplexVector<T> oddSum = b + d;
            ComplexVector<T> oddGap = b - d;
            (evenSum + oddSum).Store(ref real, ref imaginary, i);
            (evenSum - oddSum).Store(ref real, ref imaginary, i + quarter);
            evenGap.PlusTurned(oddGap).Store(ref real, ref imaginary, i + (2 * quarter));
            evenGap.MinusTurned(oddGap).Store(ref real, ref imaginary, i + (3 * quarter));
        }
    }

    /// <summary>Splits each of some consecutive parts into four.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Split(InverseTransform transform, nint firstPart, nint count, nint length)
    {
        ref float real = ref Unsafe.Add(ref transform.Values.FirstReal, firstPart * length);
        ref float imaginary = ref Unsafe.Add(ref transform.Values.FirstImaginary, firstPart * length);
        ref float roots = ref RootsOf(transform, firstPart);
        nint quarter = length >> 2;
        for (nint start = 0; start < count * length; start += length)
        {
            var root = ComplexVector<T>.Of(roots, Unsafe.Add(ref roots, 1));
            var squared = ComplexVector<T>.Of(Unsafe.Add(ref roots, 2), Unsafe.Add(ref roots, 3));
            var cubed = ComplexVector<T>.Of(Unsafe.Add(ref roots, 4), Unsafe.Add(ref roots, 5));
            roots = ref Unsafe.Add(ref roots, TransformTables.FloatsPerRoot);
            for (nint i = start; i < start + quarter; i += T.Count)
            {
                var a = ComplexVector<T>.Load(ref real, ref imaginary, i);
                ComplexVector<T> c = ComplexVector<T>.Load(ref real, ref imaginary, i + (2 * quarter)) * squared;
                ComplexVector<T> evenSum = a + c;
                ComplexVector<T> evenGap = a - c;
                ComplexVector<T> b = ComplexVector<T>.Load(ref real, ref imaginary, i + quarter) * root;
                ComplexVector<T> d = ComplexVector<T>.Load(ref real, ref imaginary, i + (3 * quarter)) * cubed;
                ComplexVector<T> oddSum = b + d;
                ComplexVector<T> oddGap = b - d;
                (evenSum + oddSum).Store(ref real, ref imaginary, i);
                (evenSum - oddSum).Store(ref real, ref imaginary, i + quarter);
                evenGap.PlusTurned(oddGap).Store(ref real, ref imaginary, i + (2 * quarter));
                evenGap.MinusTurned(oddGap).Store(ref real, ref imaginary, i + (3 * quarter));
            }
        }
    }

    /// <summary>The loads gather the groups of four, so only the swaps within a group take a shuffle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Transpose(ref float tile, ref float transposed)
    {
        for (nint row = 0; row < Row; row += T.Count)
        {
            for (nint column = 0; column < Row; column += 4)
            {
                ref float from = ref Unsafe.Add(ref tile, (row * Row) + column);
                ref float to = ref Unsafe.Add(ref transposed, (column * Row) + row);
                (T evenLow, T evenHigh) = T.LoadGroups(in from, 0, 4 * Row).Zip(T.LoadGroups(in from, 2 * Row, 4 * Row));
                (T oddLow, T oddHigh) = T.LoadGroups(in from, Row, 4 * Row).Zip(T.LoadGroups(in from, 3 * Row, 4 * Row));
                (T first, T second) = evenLow.Zip(oddLow);
                (T third, T fourth) = evenHigh.Zip(oddHigh);
                first.Store(ref to, 0);
                second.Store(ref to, Row);
                third.Store(ref to, 2 * Row);
                fourth.Store(ref to, 3 * Row);
            }
        }
    }

    /// <summary>The last split, which puts a tile back and looks at the powers while they are at hand.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FinishTile(InverseTransform transform, int start, float powerLimit)
    {
        var limit = T.Of(powerLimit);
        ref float fromReal = ref transform.Transposed.FirstReal;
        ref float fromImaginary = ref transform.Transposed.FirstImaginary;
        ref float real = ref Unsafe.Add(ref transform.Values.FirstReal, start);
        ref float imaginary = ref Unsafe.Add(ref transform.Values.FirstImaginary, start);
        ref float roots = ref RootsOf(transform, part: 0);
        var loudest = T.Of(0);
        for (nint part = 0; part < Tile; part += 4 * Row)
        {
            var root = ComplexVector<T>.Of(roots, Unsafe.Add(ref roots, 1));
            var squared = ComplexVector<T>.Of(Unsafe.Add(ref roots, 2), Unsafe.Add(ref roots, 3));
            var cubed = ComplexVector<T>.Of(Unsafe.Add(ref roots, 4), Unsafe.Add(ref roots, 5));
            roots = ref Unsafe.Add(ref roots, TransformTables.FloatsPerRoot);
            for (nint i = part; i < part + Row; i += T.Count)
            {
                var a = ComplexVector<T>.Load(ref fromReal, ref fromImaginary, i);
                ComplexVector<T> c = ComplexVector<T>.Load(ref fromReal, ref fromImaginary, i + (2 * Row)) * squared;
                ComplexVector<T> evenSum = a + c;
                ComplexVector<T> evenGap = a - c;
                ComplexVector<T> b = ComplexVector<T>.Load(ref fromReal, ref fromImaginary, i + Row) * root;
                ComplexVector<T> d = ComplexVector<T>.Load(ref fromReal, ref fromImaginary, i + (3 * Row)) * cubed;
                ComplexVector<T> oddSum = b + d;
                ComplexVector<T> oddGap = b - d;
                loudest = loudest
                    .Max(Stored(evenSum + oddSum, ref real, ref imaginary, i).Max(
                        Stored(evenSum - oddSum, ref real, ref imaginary, i + Row)))
                    .Max(Stored(evenGap.PlusTurned(oddGap), ref real, ref imaginary, i + (2 * Row)).Max(
                        Stored(evenGap.MinusTurned(oddGap), ref real, ref imaginary, i + (3 * Row))));
            }
        }

        if (loudest.AnyAbove(limit))
        {
            NoteLoudPlaces(transform, start, powerLimit);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void NoteLoudPlaces(InverseTransform transform, int start, float powerLimit)
    {
        const int BitsPerWord = 64;
        var limit = T.Of(powerLimit);
        ref float real = ref transform.Values.FirstReal;
        ref float imaginary = ref transform.Values.FirstImaginary;
        for (int word = start; word < start + Tile; word += BitsPerWord)
        {
            ulong bits = 0;
            for (int i = 0; i < BitsPerWord; i += T.Count)
            {
                bits |= ComplexVector<T>.Load(ref real, ref imaginary, word + i).Power.BitsAbove(limit) << i;
            }

            while (bits != 0)
            {
                transform.LoudPlaces.Add(word + BitOperations.TrailingZeroCount(bits));
                bits &= bits - 1;
            }
        }
    }

    /// <summary>Stores samples, and gives their power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Stored(ComplexVector<T> samples, ref float real, ref float imaginary, nint offset)
    {
        samples.Store(ref real, ref imaginary, offset);
        return samples.Power;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float RootsOf(InverseTransform transform, nint part) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(transform.Tables.Roots), TransformTables.FloatsPerRoot * part);

    private readonly ref struct Factors(ComplexSeries first, ComplexSeries second, int secondStart)
    {
        private readonly ref float _firstReal = ref first.FirstReal;
        private readonly ref float _firstImaginary = ref first.FirstImaginary;
        private readonly ref float _secondReal = ref Unsafe.Add(ref second.FirstReal, secondStart);
        private readonly ref float _secondImaginary = ref Unsafe.Add(ref second.FirstImaginary, secondStart);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexVector<T> ProductAt(nint offset) =>
            ComplexVector<T>.Load(ref _firstReal, ref _firstImaginary, offset)
            * ComplexVector<T>.Load(ref _secondReal, ref _secondImaginary, offset);
    }
}
