namespace PehStream.Core.Randomness;

/// <summary>
/// The SplitMix64 generator, for everything but the noise samples. <see cref="Random"/> would not do: its
/// sequence may change between runtimes, and it cannot be split by name and position.
/// </summary>
internal struct SplitMix(ulong state)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = state;

    /// <summary>The key of the independent stream that a seed and a list of names pick out.</summary>
    public static ulong Key(ulong seed, params ReadOnlySpan<string> names)
    {
        ulong key = At(0, seed);
        foreach (string name in names)
        {
            foreach (char letter in name)
            {
                key = At(key, letter);
            }

            key = At(key, ulong.MaxValue - 1);
        }

        return key;
    }

    /// <summary>The value at any position of a stream, without those before it.</summary>
    public static ulong At(ulong key, ulong position)
    {
        ulong value = key + ((position + 1) * GoldenGamma);
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong NextBits()
    {
        ulong value = At(_state, 0);
        _state += GoldenGamma;
        return value;
    }

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    public double NextUniform()
    {
        const int MantissaBits = 52;
        long step = (long)(NextBits() >> (64 - MantissaBits));
        return (step + 0.5) / (1L << MantissaBits);
    }

    /// <summary>Exponential, with a mean of 1.</summary>
    public double NextExponential() => -Math.Log(NextUniform());

    public double NextGaussian() => Math.Sqrt(2 * NextExponential()) * Math.Cos(Math.Tau * NextUniform());
}
