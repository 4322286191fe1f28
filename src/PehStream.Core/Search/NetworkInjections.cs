using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Search;

/// <summary>
/// Numbers the mergers and every detector's glitches around one batch as one table, in order of time. A merger counts at
/// the Earth's centre.
/// </summary>
internal sealed class NetworkInjections : IBatchInjections
{
    /// <summary>In the place of a detector, for what belongs to none.</summary>
    private const int Sky = -1;

    private readonly Batch _batch;

    /// <summary>An index is a place among the batch's mergers, or among the detector's pulses.</summary>
    private readonly List<(long Sample, double Fraction, int Detector, int Index)> _timeline = [];

    private readonly long _firstId;

    /// <summary>The earlier injections are those before the batch's own range.</summary>
    public NetworkInjections(Batch batch, long earlierInjections)
    {
        _batch = batch;
        for (int i = 0; i < batch.Mergers.Count; i++)
        {
            _timeline.Add((batch.Mergers[i].Sample, batch.Mergers[i].Fraction, Sky, i));
        }

        for (int detector = 0; detector < batch.Channels.Length; detector++)
        {
            List<Pulse> pulses = batch.Channels[detector].Pulses;
            for (int i = 0; i < pulses.Count; i++)
            {
                if (pulses[i].Merger is null)
                {
                    _timeline.Add((pulses[i].Sample, pulses[i].Fraction, detector, i));
                }
            }
        }

        _timeline.Sort();
        _firstId = earlierInjections + 1 - IndexAt(batch.Range.Start);
    }

    public IInjectionIndex For(int detector) => new DetectorView(this, detector);

    public Injection[] RowsIn(SampleRange range, Settings settings)
    {
        int first = IndexAt(range.Start);
        var rows = new Injection[Math.Max(0, IndexAt(range.End) - first)];
        for (int i = 0; i < rows.Length; i++)
        {
            (_, _, int detector, int index) = _timeline[first + i];
            long id = _firstId + first + i;
            rows[i] = detector == Sky ? MergerRow(index, id, settings) : GlitchRow(detector, index, id, settings);
        }

        return rows;
    }

    private static Arrival ArrivalOf(in Pulse pulse, int detector, Settings settings) =>
        new(settings.Network[detector].Ifo, settings.ToGps(pulse.Sample + pulse.Fraction), pulse.OptimalSnr);

    /// <summary>No fraction is negative, so the search gives the complement of where the sample starts.</summary>
    private int IndexAt(long sample) => ~_timeline.BinarySearch((sample, Fraction: -1, Sky, 0));

    private long IdOf(int detector, int pulseIndex)
    {
        Pulse pulse = _batch.Channels[detector].Pulses[pulseIndex];
        if (pulse.Merger is not { } index)
        {
            return _firstId + _timeline.BinarySearch((pulse.Sample, pulse.Fraction, detector, pulseIndex));
        }

        Merger merger = _batch.Mergers[index];
        return _firstId + _timeline.BinarySearch((merger.Sample, merger.Fraction, Sky, index));
    }

    private Injection GlitchRow(int detector, int index, long id, Settings settings)
    {
        Pulse pulse = _batch.Channels[detector].Pulses[index];
        Arrival arrival = ArrivalOf(pulse, detector, settings);
        return InjectionIndex.RowOf(pulse, id, settings) with { Ifo = arrival.Ifo, Arrivals = new ValueList<Arrival>(arrival) };
    }

    private Injection MergerRow(int index, long id, Settings settings)
    {
        var arrivals = new Arrival[_batch.Channels.Length];
        double antenna = 0;
        double amplitudeSigma = 0;
        double squaredSnr = 0;
        for (int detector = 0; detector < arrivals.Length; detector++)
        {
            Pulse pulse = _batch.Channels[detector].Arrivals[index];
            arrivals[detector] = ArrivalOf(pulse, detector, settings);
            antenna = Math.Max(antenna, pulse.Origin!.Value.Antenna);
            amplitudeSigma = Math.Max(amplitudeSigma, pulse.AmplitudeSigma);
            squaredSnr += arrivals[detector].Snr * arrivals[detector].Snr;
        }

        Merger merger = _batch.Mergers[index];
        var position = SkyPosition.Of(merger.Orientation);
        double gps = settings.ToGps(merger.Sample + merger.Fraction);
        return new Injection
        {
            Id = id,
            TimeGps = gps,
            Population = merger.Population.Settings.Name,
            Redshift = merger.Redshift,
            LuminosityDistanceMpc = merger.LuminosityDistanceMpc,
            Antenna = antenna,
            AmplitudeSigma = amplitudeSigma,
            OptimalSnr = Math.Sqrt(squaredSnr),
            RightAscensionRadians = position.RightAscensionRadians(gps),
            DeclinationRadians = position.DeclinationRadians,
            PsiRadians = position.PsiRadians,
            Arrivals = new ValueList<Arrival>(arrivals),
        };
    }

    private sealed class DetectorView(NetworkInjections network, int detector) : IInjectionIndex
    {
        public long CountBefore(long sample) => network._firstId - 1 + network.IndexAt(sample);

        public long? LoudestIn(SampleRange range) =>
            network._batch.Channels[detector].Pulses.IndexOfLoudestIn(range) is { } index ? network.IdOf(detector, index) : null;

        /// <summary>The network lists them all at once.</summary>
        public Injection[] RowsIn(SampleRange range, Settings settings) => [];
    }
}
