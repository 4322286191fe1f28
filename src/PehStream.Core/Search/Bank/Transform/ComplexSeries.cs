using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Transform;

/// <summary>Complex floats, with the real and the imaginary parts apart and each on a cache line, as vectors want them.</summary>
internal sealed class ComplexSeries
{
    /// <summary>The lanes of the widest vector. Kernels think in rows of this length, so that no width changes a sum.</summary>
    public const int Row = 16;

    /// <summary>
    /// Room for a vector that runs over the end. It also keeps the two parts out of the same sets of the cache.
    /// </summary>
    private const int Spare = 5 * Row;

    private readonly float[] _floats;
    private readonly int _realStart;
    private readonly int _imaginaryStart;

    public ComplexSeries(int length)
    {
        Length = length;
        int partLength = Scratch.WholeCacheLines(length) + Spare;
        _floats = GC.AllocateArray<float>((2 * partLength) + Scratch.Slack, pinned: true);
        _realStart = Scratch.Misalignment(_floats);
        _imaginaryStart = _realStart + partLength;
    }

    public int Length { get; }

    public Span<float> Real => _floats.AsSpan(_realStart, Length);

    public Span<float> Imaginary => _floats.AsSpan(_imaginaryStart, Length);

    public ref float FirstReal => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_floats), _realStart);

    public ref float FirstImaginary => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_floats), _imaginaryStart);

    public Complex this[int index]
    {
        get => new(Real[index], Imaginary[index]);
        set => (Real[index], Imaginary[index]) = ((float)value.Real, (float)value.Imaginary);
    }

    public void Clear(Range range)
    {
        Real[range].Clear();
        Imaginary[range].Clear();
    }
}
