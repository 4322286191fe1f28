using System.Runtime.ExceptionServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Signal;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// One detector's samples, which can only be read in order. It cuts them into batches, and carries the margins from one to
/// the next.
/// </summary>
/// <param name="settings">The run's settings.</param>
/// <param name="stream">The samples.</param>
/// <param name="owned">What to close at the end. A library user's source stays theirs to close.</param>
internal sealed class SampleSource(Settings settings, ISampleSource stream, IDisposable? owned) : BatchSource(owned)
{
    /// <summary>Room for both margins and for the part of a slice that a read may bring beyond them.</summary>
    private readonly float[] _carry = new float[3 * SampleClock.SliceSamples];
    private SampleRange _carried;

    /// <summary>The next sample to read.</summary>
    private long _position;
    private long _end = settings.DurationSamples ?? long.MaxValue;
    private bool _wasStopped;

    public override bool WasStopped => _wasStopped;

    public override bool IsEmpty => stream is Float32Source { IsEmpty: true };

    public override async ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        DetectorChannel channel = batch.Channels.Single();
        batch.Reset(start, slices, _end);
        if (_position < batch.Covered.Start)
        {
            await SkipResumedAsync(channel, stop);
        }

        _carry.AsSpan(0, (int)_carried.Length).CopyTo(channel.Samples(_carried with { Start = batch.Covered.Start }));
        await ReadSliceAsync(channel, stop);
        ThrowIfEndsInsideRun(_end, stop);

        // Until the stream ends, a batch takes only the slices whose windows have all been read.
        long wholeSlices = (_position - batch.TrailSamples - start) / SampleClock.SliceSamples;
        batch.Reset(start, _position == _end ? slices : wholeSlices, _end);
        _carried = new SampleRange(Math.Max(0, batch.Range.End - batch.LeadSamples), _position);
        channel.Samples(_carried).CopyTo(_carry);
    }

    public override void Fill(Batch batch) => LiveData.Find(batch.Channels.Single());

    /// <summary>Reads until one slice can be searched, and takes whatever more the same reads bring.</summary>
    private async ValueTask ReadSliceAsync(DetectorChannel channel, CancellationToken stop)
    {
        Batch batch = channel.Batch;
        long neededEnd = batch.Range.Start + SampleClock.SliceSamples + batch.TrailSamples;
        try
        {
            while (_position < Math.Min(_end, neededEnd))
            {
                int count = await ReadAsync(channel.Memory(batch.Covered with { Start = _position }), stop);
                if (count == 0)
                {
                    _end = _position;
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && stream is not ISeekableSource)
        {
            // What was taken from a pipe cannot be read again, so a stop ends the stream and the rest is searched.
            _wasStopped = true;
            _end = _position;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
            _end = _position;
        }
    }

    private async ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken stop)
    {
        // A blocked read may ignore the token. It is left behind, and can write only beyond the stream's end.
        ValueTask<int> read = stream.ReadAsync(samples, stop);
        int count = read.IsCompleted ? await read : await read.AsTask().WaitAsync(stop);
        if (count < 0 || count > samples.Length)
        {
            throw new InvalidOperationException($"The source says that it read {count} samples into room for {samples.Length}.");
        }

        _position += count;
        return count;
    }

    /// <summary>Passes over what the log already holds, once it is sure that this is the same stream.</summary>
    private async ValueTask SkipResumedAsync(DetectorChannel channel, CancellationToken stop)
    {
        float[] head = new float[LiveData.FingerprintSamples];
        await ReadRoundAsync(head, end: head.Length, stop);
        if (LiveData.Fingerprint(head) != Resumed.Fingerprint)
        {
            throw new InputException(
                "The input starts differently from the run's. A resumed run needs the same input, from its first sample.");
        }

        SampleRange covered = channel.Batch.Covered;
        if (stream is ISeekableSource seekable)
        {
            _position += seekable.Skip(covered.Start - _position);
        }

        await ReadRoundAsync(channel.Memory(covered), covered.Start, stop);
    }

    /// <summary>Reads up to a sample, going round and round a buffer.</summary>
    private async ValueTask ReadRoundAsync(Memory<float> buffer, long end, CancellationToken stop)
    {
        while (_position < end)
        {
            int offset = (int)(_position % buffer.Length);
            int wanted = (int)Math.Min(buffer.Length - offset, end - _position);
            if (await ReadAsync(buffer.Slice(offset, wanted), stop) == 0)
            {
                throw ShorterThanRun();
            }
        }
    }
}
