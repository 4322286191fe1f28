using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>Numbers the mergers and glitches in the strain around one batch, following on from the batch before.</summary>
internal sealed class StrainInjections : IBatchInjections
{
    private readonly List<ListedInjection> _listed;
    private readonly Settings _settings;
    private readonly long _firstId;

    /// <summary>The earlier injections are those before the batch's own range.</summary>
    public StrainInjections(Batch batch, long earlierInjections, Settings settings)
    {
        _listed = batch.Listed;
        _settings = settings;
        _firstId = earlierInjections + 1 - IndexAt(batch.Range.Start);
    }

    public IInjectionIndex For(int detector) => new DetectorView(this, _settings.Detectors[detector].Ifo);

    public Injection[] RowsIn(SampleRange range, Settings settings)
    {
        int first = IndexAt(range.Start);
        int count = Math.Max(0, IndexAt(range.End) - first);
        return [.. Enumerable.Range(first, count).Select(index => _listed[index].Row with { Id = _firstId + index })];
    }

    private int IndexAt(long sample) => Sorted.CountLeading(_listed, sample, static (each, end) => each.Sample < end);

    /// <summary>A template peaks only near the waveform that it meets, so each injection counts within its reach.</summary>
    private long? LoudestNear(SampleRange window, string ifo)
    {
        double startGps = _settings.ToGps(window.Start);
        double endGps = _settings.ToGps(window.End);
        long? loudestId = null;
        double loudestSnr = double.NegativeInfinity;
        foreach ((int index, ListedInjection listed) in _listed.Index())
        {
            foreach (Arrival arrival in listed.Row.Arrivals)
            {
                double apartSeconds = Math.Max(startGps - arrival.TimeGps, arrival.TimeGps - endGps);
                if (arrival.Ifo == ifo && apartSeconds <= listed.ReachSeconds && arrival.Snr > loudestSnr)
                {
                    loudestId = _firstId + index;
                    loudestSnr = arrival.Snr;
                }
            }
        }

        return loudestId;
    }

    private sealed class DetectorView(StrainInjections all, string ifo) : IInjectionIndex
    {
        public long CountBefore(long sample) => all._firstId - 1 + all.IndexAt(sample);

        public long? LoudestIn(SampleRange range) => all.LoudestNear(range, ifo);

        /// <summary>A network lists them all at once.</summary>
        public Injection[] RowsIn(SampleRange range, Settings settings) => settings.IsNetwork ? [] : all.RowsIn(range, settings);
    }
}
