using System.Runtime.CompilerServices;
using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>One value for each detector of a network.</summary>
[InlineArray(Length)]
internal struct PerDetector<T>
{
    public const int Length = 4;

    private T _first;
}

/// <summary>An injected merger that triggered somewhere, and the rate of real ones that it stands for.</summary>
internal struct MergerDraw
{
    /// <summary>Its place among the <see cref="RedshiftShells"/>.</summary>
    public short Shell;

    /// <summary>For a population of unit r0 that does not evolve.</summary>
    public float Hz;

    public DetectorSet Triggered;

    public PerDetector<float> Snr;

    /// <summary>From the merger's sample at the Earth's centre to the filter's peak.</summary>
    public PerDetector<short> DelaySamples;

    public readonly Peak PeakIn(int detector, long mergerSample) =>
        new(mergerSample + DelaySamples[detector], detector, Snr[detector]);
}
