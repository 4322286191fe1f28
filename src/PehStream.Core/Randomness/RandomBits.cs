using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Randomness;

/// <summary>The random bits of each slice: eight interleaved SFC64 generators, seeded afresh from the slice's index.</summary>
internal readonly struct RandomBits(ulong key)
{
    /// <summary>Fixed at the widest vector, so that narrower ones make the same stream in several passes.</summary>
    public const int Generators = 8;

    private const int WordsPerStep = 2 * Generators;

    // Each word of the state has its own key, so that two seeds cannot run into the same sequence of states.
    private readonly ulong _keyA = SplitMix.At(key, 0);
    private readonly ulong _keyB = SplitMix.At(key, 1);
    private readonly ulong _keyC = SplitMix.At(key, 2);

    /// <summary>Fills one slice's worth of 32-bit words, typed as floats only because the lanes are.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<T>(long slice, Span<float> words)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(words.Length, SampleClock.SliceSamples);
        Span<ulong> seeds = stackalloc ulong[3 * Generators];
        for (int generator = 0; generator < Generators; generator++)
        {
            ulong position = (ulong)((slice * Generators) + generator);
            seeds[generator] = SplitMix.At(_keyA, position);
            seeds[Generators + generator] = SplitMix.At(_keyB, position);
            seeds[(2 * Generators) + generator] = SplitMix.At(_keyC, position);
        }

        ref float seed = ref Unsafe.As<ulong, float>(ref seeds[0]);
        ref float word = ref MemoryMarshal.GetReference(words);

        // Two vectors of generators at a time, where there are two: one alone would wait on its own results.
        for (nint lane = 0; lane < WordsPerStep; lane += 2 * T.Count)
        {
            var first = new Sfc64<T>(ref seed, lane);
            var second = new Sfc64<T>(ref seed, (lane + T.Count) % WordsPerStep);
            T counter = T.OfUInt64(0);
            for (nint at = lane; at < SampleClock.SliceSamples; at += WordsPerStep)
            {
                first.Next(counter).Store(ref word, at);
                if (T.Count < WordsPerStep)
                {
                    second.Next(counter).Store(ref word, at + T.Count);
                }

                counter = counter.AddUInt64(T.OfUInt64(1));
            }
        }
    }

    /// <summary>Doty-Humphrey's Small Fast Chaotic generator, one to each 64-bit lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Sfc64<T>(ref float seed, nint lane)
        where T : struct, ILanes<T>
    {
        private T _a = T.Load(in seed, lane);
        private T _b = T.Load(in seed, lane + WordsPerStep);
        private T _c = T.Load(in seed, lane + (2 * WordsPerStep));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Next(T counter)
        {
            T output = _a.AddUInt64(counter).AddUInt64(_b);
            _a = _b ^ _b.ShiftRightUInt64(11);
            _b = _c.AddUInt64(_c.ShiftLeftUInt64(3));
            _c = _c.RotateLeft24UInt64().AddUInt64(output);
            return output;
        }
    }
}
