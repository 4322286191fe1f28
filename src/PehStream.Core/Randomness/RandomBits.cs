using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Randomness;

/// <summary>The random bits of each slice: eight interleaved SFC64 generators, seeded afresh from the slice's index.</summary>
internal readonly struct RandomBits(ulong key)
{
    /// <summary>The 32-bit words that one step of all the generators gives.</summary>
    public const int WordsPerStep = 2 * Generators;

    /// <summary>The 64-bit words that seed a slice.</summary>
    public const int SeedCount = 3 * Generators;

    /// <summary>Fixed at the widest vector, so that narrower ones make the same stream in several passes.</summary>
    private const int Generators = 8;

    // Each word of the state has its own key, so that two seeds cannot run into the same sequence of states.
    private readonly ulong _keyA = SplitMix.At(key, 0);
    private readonly ulong _keyB = SplitMix.At(key, 1);
    private readonly ulong _keyC = SplitMix.At(key, 2);

    /// <summary>The generators that give one vector of each step's words, from a lane on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sfc64<T> StreamAt<T>(ReadOnlySpan<ulong> seeds, int firstLane)
        where T : struct, ILanes<T>
    {
        ref readonly float seed = ref MemoryMarshal.Cast<ulong, float>(seeds[..SeedCount])[firstLane];
        return new(T.Load(in seed, 0), T.Load(in seed, WordsPerStep), T.Load(in seed, 2 * WordsPerStep));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seed(long slice, Span<ulong> seeds)
    {
        for (int generator = 0; generator < Generators; generator++)
        {
            ulong position = (ulong)((slice * Generators) + generator);
            seeds[generator] = SplitMix.At(_keyA, position);
            seeds[Generators + generator] = SplitMix.At(_keyB, position);
            seeds[(2 * Generators) + generator] = SplitMix.At(_keyC, position);
        }
    }
}
