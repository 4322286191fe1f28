using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>One merger in one detector's strain: all that its samples are made from, and where they lie.</summary>
internal sealed class ArrivingWave
{
    /// <summary>The merger passes the Earth's centre so many seconds after the strain's offset 0.</summary>
    public ArrivingWave(GivenMerger merger, double centreSeconds, Site site, int rateHz)
    {
        Merger = merger;
        RateHz = rateHz;
        Chirp = new Chirp(merger.Binary, rateHz);
        Reception = Reception.Of(site, merger);

        double arrivalSeconds = centreSeconds + Reception.DelaySeconds;
        Offsets = new SampleRange(
            (long)Math.Floor((arrivalSeconds - Chirp.LeadSeconds) * rateHz),
            (long)Math.Floor((arrivalSeconds + Chirp.TrailSeconds) * rateHz));

        // The large numbers cancel first, so that a long run loses none of the delay's digits.
        MergerSeconds = centreSeconds - ((double)Offsets.Start / rateHz) + Reception.DelaySeconds;
    }

    public GivenMerger Merger { get; }

    public int RateHz { get; }

    public Chirp Chirp { get; }

    public Reception Reception { get; }

    /// <summary>Where it is in the strain, at the strain's own rate.</summary>
    public SampleRange Offsets { get; }

    /// <summary>From its first sample to the merger.</summary>
    public double MergerSeconds { get; }
}
