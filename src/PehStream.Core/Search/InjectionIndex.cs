using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Search;

/// <summary>Numbers the pulses of one channel, in order of time and following on from the batch before.</summary>
/// <param name="channel">A channel whose pulses are in order.</param>
/// <param name="earlierInjections">How many peak before the batch's own range.</param>
internal readonly struct InjectionIndex(DetectorChannel channel, long earlierInjections)
{
    // The list starts in the margin, with pulses that the batch before has counted.
    private readonly long _firstId = earlierInjections + 1 - IndexAt(channel.Pulses, channel.Batch.Range.Start);

    /// <summary>How many pulses of the whole stream peak before a sample of this batch.</summary>
    public long CountBefore(long sample) => _firstId - 1 + IndexAt(channel.Pulses, sample);

    /// <summary>The id of the loudest pulse that peaks in a range, if any does.</summary>
    public long? LoudestIn(SampleRange range)
    {
        List<Pulse> pulses = channel.Pulses;
        int first = IndexAt(pulses, range.Start);
        int end = IndexAt(pulses, range.End);
        if (first == end)
        {
            return null;
        }

        int loudest = first;
        for (int i = first + 1; i < end; i++)
        {
            if (pulses[i].AmplitudeSigma > pulses[loudest].AmplitudeSigma)
            {
                loudest = i;
            }
        }

        return _firstId + loudest;
    }

    /// <summary>The rows of the truth table for the pulses that peak in a range.</summary>
    public Injection[] RowsIn(SampleRange range, Settings settings)
    {
        int first = IndexAt(channel.Pulses, range.Start);
        int end = IndexAt(channel.Pulses, range.End);
        var rows = new Injection[Math.Max(0, end - first)];
        for (int i = 0; i < rows.Length; i++)
        {
            Pulse pulse = channel.Pulses[first + i];
            rows[i] = new Injection
            {
                Id = _firstId + first + i,
                TimeGps = settings.ToGps(pulse.Sample + pulse.Fraction),
                Population = pulse.Population,
                Redshift = pulse.Origin?.Redshift,
                LuminosityDistanceMpc = pulse.Origin?.LuminosityDistanceMpc,
                Antenna = pulse.Origin?.Antenna,
                AmplitudeSigma = pulse.AmplitudeSigma,
                OptimalSnr = pulse.AmplitudeSigma * GaussianPulse.SnrPerAmplitude(pulse.HalfWidthSamples),
            };
        }

        return rows;
    }

    /// <summary>The place of the first pulse that peaks at a sample or later.</summary>
    private static int IndexAt(List<Pulse> pulses, long sample) =>
        ~CollectionsMarshal.AsSpan(pulses).BinarySearch(new JustBefore(sample));

    /// <summary>A key that equals no pulse, so that a binary search gives the complement of where it would go.</summary>
    private readonly struct JustBefore(long sample) : IComparable<Pulse>
    {
        public int CompareTo(Pulse other) => sample <= other.Sample ? -1 : 1;
    }
}
