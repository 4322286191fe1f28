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
        _reader = new StrainReader(timeline);
        _margins = margins;
        _gaps = new GapNotices(settings, runInSamples: SampleClock.ToSamples(margins.LeadSeconds + 0.5), notify);
        _isPaced = double.IsFinite(settings.Speed);

        // The stream ends before the first sample that more files could change from a gap to data.
        long dataEnd = (long)((seconds - margins.TrailSeconds) * SampleClock.RateHz) - DecimatorReachSamples;
        _end = Math.Min(dataEnd, settings.DurationSamples ?? long.MaxValue);
    }

    /// <summary>A batch holds megabytes of strain, and files that are read in order keep only a few workers busy.</summary>
    public override (int Slices, int Workers) Largest => (64, 4);

    public override ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        ThrowIfEndsInsideRun(_end, stop);
        batch.Reset(start, slices, _end);
        if (batch.Range.IsEmpty)
        {
            batch.Reset(start, slices, _end, isGap: true);
        }
        else if (SlicesOfLongHole(batch) is { } holeSlices)
        {
            batch.Reset(start, holeSlices, _end, isGap: true);
        }
        else
        {
            if (ReadAround(batch.Covered) is { } firstLostSample)
            {
                ThrowIfEndsInsideRun(firstLostSample, stop);
                _end = Math.Max(start, firstLostSample);
                batch.Reset(start, slices, _end, isGap: _end == start);
            }

            batch.Channels.Single().Strain.CopyFrom(_reader.Window);
        }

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
    /// <returns>The first sample that cannot be made, or null if all can.</returns>
    private long? ReadAround(SampleRange samples)
    {
        long firstBlock = _margins.BlockOf(samples.Start);
        long lastBlock = _margins.BlockOf(samples.End - 1);
        _reader.MoveTo(_margins.SecondsFor(firstBlock).First, _margins.SecondsFor(lastBlock).End);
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

        return null;
    }
}
