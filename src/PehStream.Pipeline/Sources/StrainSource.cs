using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>One detector's strain files. It gives each batch the strain that the search needs around it.</summary>
internal sealed class StrainSource : BatchSource
{
    /// <summary>How far the end of the data reaches back through the decimator.</summary>
    private const int DecimatorReachSamples = 8;

    /// <summary>Short, since every batch holds its own megabytes of strain.</summary>
    private const int BatchSeconds = 128;

    /// <summary>Files that are read in order keep no more than these busy.</summary>
    private const int WorkersKeptBusy = 4;

    private readonly StrainTimeline _timeline;
    private readonly StrainReader _reader;
    private readonly StrainMargins _margins;
    private readonly GapNotices _gaps;
    private readonly bool _isPaced;
    private long _end;

    /// <summary>Takes over the timeline, and closes it at the end.</summary>
    public StrainSource(Settings settings, StrainTimeline timeline, StrainMargins margins, Action<string> notify)
        : base(timeline)
    {
        double seconds = (double)timeline.Samples / timeline.RateHz;
        Check(settings, timeline.StartGps, seconds, margins);

        _timeline = timeline;

        // A batch's own margins are at most a second each.
        _reader = new StrainReader(timeline, margins.MostSecondsFor(BatchSeconds + 2));
        _margins = margins;
        _gaps = new GapNotices(settings, runInSamples: SampleClock.ToSamples(margins.LeadSeconds + 0.5), notify);
        _isPaced = double.IsFinite(settings.Speed);

        // The stream ends before the first sample that more files could change from a gap to data.
        long dataEnd = (long)((seconds - margins.TrailSeconds) * SampleClock.RateHz) - DecimatorReachSamples;
        _end = Math.Min(dataEnd, settings.DurationSamples ?? long.MaxValue);
    }

    public override int MostSlices => BatchSeconds * SampleClock.RateHz / SampleClock.SliceSamples;

    /// <summary>Workers would each filter a block that is longer than a batch, so a long template gets only one.</summary>
    public override int MostWorkers => Math.Clamp(BatchSeconds / _margins.BlockSeconds, 1, WorkersKeptBusy);

    public override ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        ThrowIfEndsInsideRun(_end, stop);
        batch.Reset(start, Math.Min(slices, MostSlices), _end);
        if (SlicesOfLongHole(batch) is { } holeSlices)
        {
            batch.Reset(start, holeSlices, _end, isGap: true);
            return ValueTask.CompletedTask;
        }

        long readableEnd = ReadStrainFor(batch);
        if (readableEnd < batch.Covered.End)
        {
            // A damaged file ends the stream.
            ThrowIfEndsInsideRun(readableEnd, stop);
            _end = Math.Max(start, readableEnd);
            batch.Reset(start, Math.Min(slices, MostSlices), _end);
        }

        DetectorChannel channel = batch.Channels.Single();
        channel.Strain = _reader.Window.CopyInto(channel.Strain);
        return ValueTask.CompletedTask;
    }

    public override void OnSearched(Batch batch) => _gaps.Add(batch.Channels.Single());

    private static void Check(Settings settings, double startGps, double seconds, StrainMargins margins)
    {
        if (startGps != settings.StartGps)
        {
            throw new InputException(
                $"The strain starts at GPS {startGps}, but the run at {settings.StartGps}. Only later files can be added.");
        }

        if (seconds < margins.ShortestSeconds)
        {
            throw new InputException(
                $"The strain is too short to filter: it has {seconds:G4} s, and this template needs "
                    + $"{margins.ShortestSeconds} s. Give a longer file.");
        }
    }

    /// <summary>At full speed, a hole between files that outlasts a batch is passed over in one.</summary>
    private long? SlicesOfLongHole(Batch batch)
    {
        int rawPerSample = _timeline.RateHz / SampleClock.RateHz;
        long holeSamples = _timeline.HoleAt(batch.Covered.Start * rawPerSample) / rawPerSample;
        long holeEnd = SampleClock.SliceStart(Math.Min(_end - 1, batch.Covered.Start + holeSamples));
        bool isLong = holeEnd - batch.LeadSamples > batch.Covered.End;
        return isLong && !_isPaced ? (holeEnd - batch.Range.Start) / SampleClock.SliceSamples : null;
    }

    /// <summary>Reads block by block, so that a damaged file costs only the blocks that need it.</summary>
    /// <returns>How far the batch's samples can be made from what was read.</returns>
    private long ReadStrainFor(Batch batch)
    {
        SampleRange samples = batch.Covered;
        long firstBlock = _margins.BlockOf(samples.Start);
        long lastBlock = _margins.BlockOf(samples.End - 1);
        _reader.Window.StartAt(_margins.SecondsFor(firstBlock).First);
        for (long block = firstBlock; block <= lastBlock; block++)
        {
            try
            {
                _reader.ReadUntil(_margins.SecondsFor(block).End);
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
