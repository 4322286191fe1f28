using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Signal;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>Cuts a stream that can only be read in order into batches, carrying the margins from one to the next.</summary>
internal sealed class RecordedSource(Settings settings, ISampleSource stream, IDisposable? owned) : IBatchSource
{
    private readonly float[] _carry = new float[3 * SampleClock.SliceSamples];
    private Checkpoint _resumed = new();
    private SampleRange _carried;
    private long _position;
    private long _end = settings.DurationSamples ?? long.MaxValue;
    private ExceptionDispatchInfo? _failure;

    public double InjectionRateHz => 0;

    public bool TakesNoTime => false;

    public bool WasStopped { get; private set; }

    public bool IsEmpty => stream is Float32Source { IsEmpty: true };

    /// <summary>Reads a library user's source, which stays theirs to close, or else the files in the settings.</summary>
    public static RecordedSource Open(Settings settings, ISampleSource? supplied, Action<string> notify)
    {
        ISampleSource stream = supplied
            ?? (
                settings.Input.Kind == InputKind.Strain
                    ? new StrainSource(settings, notify)
                    : Float32Source.Open(settings.Input.Files, notify));
        return new RecordedSource(settings, stream, supplied is null ? stream as IDisposable : null);
    }

    public void Resume(Checkpoint checkpoint) => _resumed = checkpoint;

    public async ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        batch.Reset(start, slices, _end);
        if (_position < batch.Covered.Start)
        {
            await SkipResumedAsync(batch, stop);
        }

        if (TrySkipGap(batch))
        {
            return;
        }

        _carry.AsSpan(0, (int)_carried.Length).CopyTo(batch.Channels[0].Samples(_carried with { Start = batch.Covered.Start }));
        await ReadSliceAsync(batch, stop);
        if (_end < _resumed.Total.Sample)
        {
            _failure?.Throw();
            stop.ThrowIfCancellationRequested();
            throw ShorterThanRun();
        }

        long whole = (_position - batch.TrailSamples - start) / SampleClock.SliceSamples;
        batch.Reset(start, _position == _end ? slices : whole, _end);
        _carried = new SampleRange(Math.Max(0, batch.Range.End - batch.LeadSamples), _position);
        batch.Channels[0].Samples(_carried).CopyTo(_carry);
    }

    public void Fill(Batch batch) => LiveData.Find(batch.Channels[0]);

    public void Inject(Batch batch)
    {
        // Recorded data are searched as they are.
    }

    public void ThrowIfCutShort() => _failure?.Throw();

    public void Dispose() => owned?.Dispose();

    private static InputException ShorterThanRun() =>
        new("The input is shorter than what the run already holds. A resumed run needs the same input, from its first sample.");

    /// <summary>Reads until one slice can be searched, and takes whatever more the same reads bring.</summary>
    private async ValueTask ReadSliceAsync(Batch batch, CancellationToken stop)
    {
        try
        {
            while (_position < Math.Min(_end, batch.Range.Start + SampleClock.SliceSamples + batch.TrailSamples))
            {
                int count = await ReadAsync(batch.Channels[0].Memory(batch.Covered with { Start = _position }), stop);
                _end = count == 0 ? _position : _end;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && stream is not ISeekableSource)
        {
            // What was taken from a pipe cannot be read again, so a stop ends the stream and the rest is searched.
            WasStopped = true;
            _end = _position;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
            _end = _position;
        }
    }

    private async ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken stop)
    {
        // A blocked read may ignore the token. It is left behind, and can write only beyond the stream's end.
        ValueTask<int> read = stream.ReadAsync(samples, stop);
        int count = read.IsCompleted ? await read : await read.AsTask().WaitAsync(stop);
        _position +=
            count >= 0 && count <= samples.Length
                ? count
                : throw new InvalidOperationException(
                    $"The source claims to have read {count} samples into room for {samples.Length}.");
        return count;
    }

    private async ValueTask SkipResumedAsync(Batch batch, CancellationToken stop)
    {
        async ValueTask DiscardToAsync(long end, Memory<float> scratch)
        {
            while (_position < end)
            {
                int offset = (int)(_position % scratch.Length);
                if (await ReadAsync(scratch.Slice(offset, (int)Math.Min(scratch.Length - offset, end - _position)), stop) == 0)
                {
                    throw ShorterThanRun();
                }
            }
        }

        // The matched filter's last bits depend on the processor, so strain is known by its files' names and times instead.
        if (settings.Input.Kind != InputKind.Strain)
        {
            float[] head = new float[LiveData.FingerprintSamples];
            await DiscardToAsync(head.Length, head);
            if (LiveData.Fingerprint(head) != _resumed.Fingerprint)
            {
                throw new InputException(
                    "The input starts differently from the run's. A resumed run needs the same input, from its first sample.");
            }
        }

        _position += (stream as ISeekableSource)?.Skip(batch.Covered.Start - _position) ?? 0;
        await DiscardToAsync(batch.Covered.Start, batch.Channels[0].Memory(batch.Covered));
    }

    /// <summary>At full speed, passes over a long hole between files in one batch.</summary>
    private bool TrySkipGap(Batch batch)
    {
        if (double.IsFinite(settings.Speed) || stream is not ISeekableSource seekable)
        {
            return false;
        }

        long gapEnd = SampleClock.SliceStart(Math.Min(_end - 1, _position + seekable.GapAheadSamples));
        if (gapEnd - batch.LeadSamples <= batch.Covered.End || _carry.Take((int)_carried.Length).Any(float.IsFinite))
        {
            return false;
        }

        batch.Reset(batch.Range.Start, (gapEnd - batch.Range.Start) / SampleClock.SliceSamples, _end, isGap: true);
        _position += seekable.Skip(gapEnd - batch.LeadSamples - _position);
        _carried = new SampleRange(_position, _position);
        return true;
    }
}
