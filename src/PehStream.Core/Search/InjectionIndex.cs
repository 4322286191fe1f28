using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>Numbers the pulses of a lone detector, in order of time and following on from the batch before.</summary>
/// <param name="channel">A channel whose pulses are in order.</param>
/// <param name="earlierInjections">How many peak before the batch's own range.</param>
internal sealed class InjectionIndex(DetectorChannel channel, long earlierInjections) : IInjectionIndex
{
    // The list starts in the margin, with pulses that the batch before has counted.
    private readonly long _firstId = earlierInjections + 1 - channel.Pulses.IndexAt(channel.Batch.Range.Start);

    public static Injection RowOf(in Pulse pulse, long id, Settings settings) => new()
    {
        Id = id,
        TimeGps = settings.ToGps(pulse.Sample + pulse.Fraction),
        Population = pulse.Population,
        Redshift = pulse.Origin?.Redshift,
        LuminosityDistanceMpc = pulse.Origin?.LuminosityDistanceMpc,
        Antenna = pulse.Origin?.Antenna,
        AmplitudeSigma = pulse.AmplitudeSigma,
        OptimalSnr = pulse.OptimalSnr,
    };

    public long CountBefore(long sample) => _firstId - 1 + channel.Pulses.IndexAt(sample);

    public long? LoudestIn(SampleRange range) => _firstId + channel.Pulses.IndexOfLoudestIn(range);

    public Injection[] RowsIn(SampleRange range, Settings settings)
    {
        int first = channel.Pulses.IndexAt(range.Start);
        int end = channel.Pulses.IndexAt(range.End);
        var rows = new Injection[Math.Max(0, end - first)];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = RowOf(channel.Pulses[first + i], _firstId + first + i, settings);
        }

        return rows;
    }
}
