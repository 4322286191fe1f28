using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>What one instrument makes of the sky: its noise, glitches and lock losses, and the pulse of each merger.</summary>
internal sealed class EmulatedDetector(ulong seed, DetectorSettings settings, Listener listener)
{
    private readonly GaussianNoise _noise = new(seed, settings.Ifo);
    private readonly LockSchedule _locks = new(seed, settings);

    public GlitchStream Glitches { get; } = new(seed, settings);

    /// <summary>Fills a channel with noise while the detector is in lock, and with NaN while it is not.</summary>
    public void MakeNoise(DetectorChannel channel)
    {
        SampleRange covered = channel.Batch.Covered;
        _locks.AddLocked(covered, channel.LiveRanges);
        long filled = covered.Start;
        foreach (SampleRange live in channel.LiveRanges)
        {
            channel.Samples(new SampleRange(filled, live.Start)).Fill(float.NaN);
            _noise.Fill(live.Start, channel.Samples(live));
            filled = live.End;
        }

        channel.Samples(covered with { Start = filled }).Fill(float.NaN);
    }

    /// <summary>Adds the batch's mergers, and the glitches of a range, if they peak while the detector is in lock.</summary>
    public void Inject(DetectorChannel channel, SampleRange range)
    {
        List<Pulse> pulses = channel.Pulses;
        ReadOnlySpan<Merger> mergers = CollectionsMarshal.AsSpan(channel.Batch.Mergers);
        for (int i = 0; i < mergers.Length; i++)
        {
            pulses.Add(listener.PulseOf(mergers[i]) with { Merger = i });
        }

        bool isInNetwork = listener.Site is not null;
        if (isInNetwork)
        {
            channel.Arrivals.AddRange(pulses);
        }

        // Delays can change the order of two mergers.
        if (Glitches.RateHz > 0 || isInNetwork)
        {
            Glitches.Draw(range, pulses);
            pulses.Sort(static (a, b) => (a.Sample, a.Fraction).CompareTo((b.Sample, b.Fraction)));
        }

        if (settings.DutyCycle < 1)
        {
            _locks.RemoveOutOfLock(pulses, range, static pulse => pulse.Sample);
        }

        Span<float> samples = channel.Samples(channel.Batch.Covered);
        foreach (ref readonly Pulse pulse in CollectionsMarshal.AsSpan(pulses))
        {
            long peakIndex = pulse.Sample - channel.Batch.Covered.Start;
            GaussianPulse.Add(samples, peakIndex, pulse.Fraction, pulse.AmplitudeSigma, pulse.HalfWidthSamples);
        }
    }
}
