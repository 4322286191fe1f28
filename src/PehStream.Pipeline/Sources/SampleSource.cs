using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Signal;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// A stream of samples for each detector, cut into batches. They start together, and one that ends before the others is out
/// of lock from there.
/// </summary>
/// <param name="settings">The run's settings.</param>
/// <param name="streams">The samples.</param>
/// <param name="ownsStreams">Whether to close them at the end. A library user's source stays theirs to close.</param>
/// <param name="notify">Told of a stream that ends early.</param>
internal sealed class SampleSource(
    Settings settings, IReadOnlyList<ISampleSource> streams, bool ownsStreams, Action<string> notify)
    : BatchSource(ownsStreams ? [.. streams.OfType<IDisposable>()] : [])
{
    private readonly SampleReader[] _readers = [.. streams.Select(stream => new SampleReader(stream))];
    private readonly HashSet<int> _reportedEnds = [];
    private long _end = settings.DurationSamples ?? long.MaxValue;
    private bool _hasStarted;
    private bool _wasStopped;

    public override bool WasStopped => _wasStopped;

    public override bool IsEmpty => _readers.All(reader => reader.IsEmpty);

    /// <summary>How far every stream is known.</summary>
    private long KnownEnd => _readers.All(reader => reader.HasEnded)
        ? _readers.Max(reader => reader.Position)
        : _readers.Where(reader => !reader.HasEnded).Min(reader => reader.Position);

    public override async ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        batch.Reset(start, slices, _end);
        if (!_hasStarted && batch.Covered.Start > 0)
        {
            await ForEachAsync(detector => SkipResumedAsync(detector, batch, stop), stop);
        }

        _hasStarted = true;
        await ReadSlicesAsync(batch, stop);
        ThrowIfEndsInsideRun(_end, stop);

        // Until the streams end, a batch takes only the slices whose windows have all been read.
        long wholeSlices = (KnownEnd - batch.TrailSamples - start) / SampleClock.SliceSamples;
        batch.Reset(start, KnownEnd >= _end ? slices : Math.Min(slices, wholeSlices), _end);
        for (int detector = 0; detector < _readers.Length; detector++)
        {
            _readers[detector].Carry(batch.Channels[detector]);
            ReportEarlyEnd(detector, batch);
        }
    }

    public override void Fill(Batch batch) => Array.ForEach(batch.Channels, LiveData.Find);

    /// <summary>A network's streams are read at once, since one program may be opening and writing all their pipes.</summary>
    private async ValueTask ForEachAsync(Func<int, ValueTask> read, CancellationToken stop)
    {
        if (_readers.Length == 1)
        {
            await read(0);
            return;
        }

        IEnumerable<Task> reads = _readers.Select((_, i) => Task.Run(() => read(i).AsTask(), CancellationToken.None));
        await foreach (Task done in Task.WhenEach(reads).WithCancellation(stop))
        {
            await done;
        }
    }

    private async ValueTask ReadSlicesAsync(Batch batch, CancellationToken stop)
    {
        for (int detector = 0; detector < _readers.Length; detector++)
        {
            _readers[detector].Restore(batch.Channels[detector]);
        }

        bool isOver;
        try
        {
            await ForEachAsync(detector => _readers[detector].ReadSliceAsync(batch.Channels[detector], stop), stop);
            isOver = _readers.All(reader => reader.HasEnded);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !_readers.All(reader => reader.IsSeekable))
        {
            // What was taken from a pipe cannot be read again, so a stop ends the stream and the rest is searched.
            _wasStopped = true;
            isOver = true;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
            isOver = true;
        }

        if (isOver)
        {
            _end = Math.Min(_end, KnownEnd);
        }
    }

    private async ValueTask SkipResumedAsync(int detector, Batch batch, CancellationToken stop)
    {
        Checkpoint logged = Resumed.Network?.Detectors[detector] ?? Resumed;
        SampleReader reader = _readers[detector];
        await reader.SkipResumedAsync(batch.Channels[detector], logged.Fingerprint, stop);
        if (reader.HasEnded && reader.Position < logged.Total.LiveSamples)
        {
            throw ShorterThanRun();
        }
    }

    private void ReportEarlyEnd(int detector, Batch batch)
    {
        SampleReader reader = _readers[detector];
        if (reader.HasEnded && reader.Position < batch.Range.End && _reportedEnds.Add(detector))
        {
            notify(
                $"The samples of {settings.Ifos[detector]} end at GPS {settings.ToGps(reader.Position)}, before the others. "
                    + "It is out of lock from there, and more samples for that time could not be added later.");
        }
    }
}
