using System.Runtime.CompilerServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Randomness;

/// <summary>Doty-Humphrey's Small Fast Chaotic generator, one to each 64-bit lane.</summary>
internal struct Sfc64<T>(T a, T b, T c) : IWordStream<T>
    where T : struct, ILanes<T>
{
    private T _a = a;
    private T _b = b;
    private T _c = c;
    private T _counter;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        T output = _a.AddUInt64(_counter).AddUInt64(_b);
        _a = _b ^ _b.ShiftRightUInt64(11);
        _b = _c.AddUInt64(_c.ShiftLeftUInt64(3));
        _c = _c.RotateLeft24UInt64().AddUInt64(output);
        _counter = _counter.AddUInt64(T.OfUInt64(1));
        return output;
    }
}
