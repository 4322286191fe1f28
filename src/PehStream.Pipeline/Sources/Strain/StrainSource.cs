using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Gives each batch the strain that the search needs around it, for every detector.</summary>
internal sealed class StrainSource : BatchSource
{
    /// <summary>How far the end of the data reaches back through the decimator.</summary>
    private const int DecimatorReachSamples = 8;

    /// <summary>One chunk of the search. It is no longer, since every batch holds its own megabytes of strain.</summary>
    private const int BatchSeconds = 256;

    private const int BatchSlices = BatchSeconds * SampleClock.RateHz / SampleClock.SliceSamples;

    /// <summary>Strain that is read in order keeps no more than these busy.</summary>
    private const int WorkersKeptBusy = 16;

    private readonly RunStrain _strain;
    private readonly StrainReader[] _readers;
    private readonly StrainMargins _margins;
    private readonly SearchNotices _notices;
    private readonly bool _skipsHoles;
    private readonly long _shareEnd;
    private long _end;

    /// <summary>Takes over the strain, and closes it at the end.</summary>
    public StrainSource(Settings settings, RunStrain strain, StrainMargins margins, SearchNotices notices)
        : base(strain)
    {
        double seconds = strain.Supply.Seconds;
        if (seconds < margins.ShortestSeconds)
        {
            throw new InputException(
                $"The strain is too short to filter: it has {seconds:G4} s, and the search needs "
                    + $"{margins.ShortestSeconds} s. Give a longer file.");
        }

        _strain = strain;
        _margins = margins;

        int capacitySeconds = margins.MostSecondsFor(BatchSeconds);
        _readers = [.. settings.Detectors.Select((_, detector) => new StrainReader(strain.Open(detector), capacitySeconds))];

        _notices = notices;
        _skipsHoles = !double.IsFinite(settings.Speed) && settings.Frames is null;
        _shareEnd = settings.Share?.StopSample ?? long.MaxValue;

        // The stream ends before the first sample that more files could change from a gap to data.
        double dataEnd = ((seconds - margins.TrailSeconds) * SampleClock.RateHz) - DecimatorReachSamples;
        _end = Math.Min(double.IsFinite(dataEnd) ? (long)dataEnd : long.MaxValue, settings.DurationSamples ?? long.MaxValue);
    }

    public override double InjectionRateHz => _strain.Truth?.RateHz ?? 0;

    public override int MostWorkers => WorkersKeptBusy;

    /// <summary>Each holds megabytes, and takes so long that a paused worker seldom holds up the others.</summary>
    public override int BatchesPerWorker => 4;

    public override int SlicesPerBatch(int askedSlices, int workers, int detectors) => Math.Min(askedSlices, BatchSlices);

    public override void Resume(Checkpoint checkpoint)
    {
        base.Resume(checkpoint);
        _strain.Supply.Start(SampleClock.ToSeconds(checkpoint.Settled.Sample));
    }

    public override async ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        ThrowIfEndsInsideRun(_end, stop);
        slices = await WaitForSlicesAsync(batch, start, (int)Math.Min(slices, MostSlicesFrom(start)), stop);
        if (SlicesOfLongHole(batch) is { } holeSlices)
        {
            batch.Reset(start, holeSlices, StreamEndFor(start), isGap: true);
            return;
        }

        long readableEnd = ReadStrainFor(batch);
        if (readableEnd < batch.Covered.End)
        {
            // A damaged file ends the stream.
            ThrowIfEndsInsideRun(readableEnd, stop);
            _end = Math.Max(start, readableEnd);
            batch.Reset(start, slices, _end);
        }

        foreach ((StrainReader reader, DetectorChannel channel) in _readers.Zip(batch.Channels))
        {
            channel.Strain = reader.Window.CopyInto(channel.Strain);
        }
    }

    public override void Inject(Batch batch) => _strain.ListInjections(batch);

    public override void OnSearched(Batch batch) => _notices.Add(batch, _strain.Supply.Seconds, Resumed.Total.Sample);

    /// <summary>A batch ends where a chunk or a share does, and where a resumed run has caught up with its log.</summary>
    private long MostSlicesFrom(long start)
    {
        long end = _margins.SamplesOf(_margins.BlockOf(start + (BatchSlices * SampleClock.SliceSamples))).Start;
        return (Math.Min(end, NextCut(start)) - start) / SampleClock.SliceSamples;
    }

    private long NextCut(long start) => start < Resumed.Settled.Sample ? Resumed.Settled.Sample : _shareEnd;

    /// <summary>A batch that is only rehearsed is never the last, since the end of the stream must be decided anew.</summary>
    private long StreamEndFor(long start) => start < Resumed.Settled.Sample ? long.MaxValue : _end;

    /// <summary>Waits for the strain of one slice, and points the batch at as many as there is strain for.</summary>
    private async ValueTask<int> WaitForSlicesAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        double SecondsNeededBy(int count)
        {
            batch.Reset(start, count, StreamEndFor(start));
            return StrainReader.RawEndSecondsFor(_margins.SecondsFor(_margins.BlockOf(batch.Covered.End - 1)).End);
        }

        double readySeconds = await _strain.Supply.WaitAsync(SecondsNeededBy(1), stop);
        while (SecondsNeededBy(slices) > readySeconds)
        {
            slices--;
        }

        return slices;
    }

    /// <summary>At full speed, a hole between files that outlasts a batch is passed over in one.</summary>
    private long? SlicesOfLongHole(Batch batch)
    {
        double nextDataSample = _strain.Supply.NextDataSeconds(SampleClock.ToSeconds(batch.Covered.Start)) * SampleClock.RateHz;
        long holeEnd = SampleClock.SliceStart((long)Math.Min(Math.Min(_end - 1, NextCut(batch.Range.Start)), nextDataSample));
        bool isLong = holeEnd - batch.LeadSamples > batch.Covered.End;
        return isLong && _skipsHoles ? (holeEnd - batch.Range.Start) / SampleClock.SliceSamples : null;
    }

    /// <summary>Reads block by block, so that a damaged file costs only the blocks that need it.</summary>
    /// <returns>How far the batch's samples can be made from what was read.</returns>
    private long ReadStrainFor(Batch batch)
    {
        SampleRange samples = batch.Covered;
        long firstBlock = _margins.BlockOf(Math.Min(batch.Range.Start, samples.End - 1));
        long lastBlock = _margins.BlockOf(samples.End - 1);
        Array.ForEach(_readers, reader => reader.StartAt(_margins.SecondsFor(firstBlock).First));
        for (long block = firstBlock; block <= lastBlock; block++)
        {
            try
            {
                Array.ForEach(_readers, reader => reader.ReadUntil(_margins.SecondsFor(block).End));
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                Failure = ExceptionDispatchInfo.Capture(error);
                return Math.Max(samples.Start, _margins.SamplesOf(block).Start);
            }
        }

        return samples.End;
    }
}
