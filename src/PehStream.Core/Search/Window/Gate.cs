using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>The cheap first test of a slice: is any sample above a level?</summary>
internal sealed class Gate(double levelSigma, VectorWidth width)
{
    // The largest float that is not above the level, so that a comparison in float agrees with one in double.
    private readonly float _level = (float)levelSigma > levelSigma ? MathF.BitDecrement((float)levelSigma) : (float)levelSigma;

    public Gate(double levelSigma)
        : this(levelSigma, Processor.WidestVector)
    {
    }

    /// <summary>Tests samples that are all finite.</summary>
    public bool Passes(ReadOnlySpan<float> samples) => width switch
    {
        VectorWidth.Bits512 => AnyAbove<Lanes512>(samples, _level),
        VectorWidth.Bits256 => AnyAbove<Lanes256>(samples, _level),
        _ => AnyAbove<Lanes128>(samples, _level),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AnyAbove<T>(ReadOnlySpan<float> samples, float level)
        where T : struct, ILanes<T>
    {
        ref float sample = ref MemoryMarshal.GetReference(samples);
        T limit = T.Of(level);
        int stepSamples = 4 * T.Count;
        int vectorSamples = samples.Length - (samples.Length % stepSamples);
        for (nint i = 0; i < vectorSamples; i += stepSamples)
        {
            T first = T.Load(in sample, i).Max(T.Load(in sample, i + T.Count));
            T second = T.Load(in sample, i + (2 * T.Count)).Max(T.Load(in sample, i + (3 * T.Count)));
            if (first.Max(second).AnyAbove(limit))
            {
                return true;
            }
        }

        foreach (float value in samples[vectorSamples..])
        {
            if (value > level)
            {
                return true;
            }
        }

        return false;
    }
}
