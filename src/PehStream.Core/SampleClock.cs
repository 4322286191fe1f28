namespace PehStream.Core;

/// <summary>The stream's clock. Time is a sample index, counted from the start of a run.</summary>
public static class SampleClock
{
    /// <summary>Samples per second.</summary>
    public const int RateHz = 1024;

    /// <summary>Samples in one 2 s slice, the unit of the gate and of the search.</summary>
    public const int SliceSamples = 2048;

    internal const double SecondsPerDay = 86_400;

    internal const double SecondsPerYear = 365.25 * SecondsPerDay;

    internal static double ToSeconds(double samples) => samples / RateHz;

    /// <summary>Rounds to the nearest sample, so that no duration loses its last sample to binary fractions.</summary>
    internal static long ToSamples(double seconds) => (long)Math.Round(seconds * RateHz);

    internal static long SliceStart(long sample) => sample - (sample % SliceSamples);
}
