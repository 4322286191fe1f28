using System.Numerics;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Signal;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>One detector's samples, which can only be read in order. It carries what a batch leaves over to the next.</summary>
internal sealed class SampleReader(ISampleSource stream)
{
    private float[] _carry = [];
    private SampleRange _carried;

    /// <summary>The next sample to read.</summary>
    public long Position { get; private set; }

    public bool HasEnded { get; private set; }

    public bool IsSeekable => stream is ISeekableSource;

    public bool IsEmpty => stream is Float32Source { IsEmpty: true };

    /// <summary>Puts what was carried at the start of a channel.</summary>
    public void Restore(DetectorChannel channel) =>
        _carry.AsSpan(0, (int)_carried.Length).CopyTo(channel.Samples(_carried with { Start = channel.Batch.Covered.Start }));

    /// <summary>Keeps what the next batch needs, and makes a gap of whatever lies beyond the stream's end.</summary>
    public void Carry(DetectorChannel channel)
    {
        Batch batch = channel.Batch;
        long nextStart = Math.Max(0, batch.Range.End - batch.LeadSamples);
        _carried = new SampleRange(nextStart, Math.Max(nextStart, Position));
        if (_carry.Length < _carried.Length)
        {
            _carry = new float[BitOperations.RoundUpToPowerOf2((uint)_carried.Length)];
        }

        channel.Samples(_carried).CopyTo(_carry);
        if (HasEnded && Position < batch.Covered.End)
        {
            channel.Samples(batch.Covered with { Start = Math.Max(Position, batch.Covered.Start) }).Fill(float.NaN);
        }
    }

    /// <summary>Reads until one slice can be searched, and takes whatever more the same reads bring.</summary>
    public async ValueTask ReadSliceAsync(DetectorChannel channel, CancellationToken stop)
    {
        Batch batch = channel.Batch;
        long neededEnd = Math.Min(batch.Covered.End, batch.Range.Start + SampleClock.SliceSamples + batch.TrailSamples);
        while (Position < neededEnd && !HasEnded)
        {
            await ReadAsync(channel.Memory(batch.Covered with { Start = Position }), stop);
        }
    }

    /// <summary>Passes over what the log already holds, once it is sure that this is the same stream.</summary>
    public async ValueTask SkipResumedAsync(DetectorChannel channel, ulong? fingerprint, CancellationToken stop)
    {
        float[] head = new float[LiveData.FingerprintSamples];
        Array.Fill(head, float.NaN);
        await ReadRoundAsync(head, end: head.Length, stop);
        // A share that starts later has no fingerprint. It has files, and their digests do the same.
        if (Position > 0 && fingerprint is not null && LiveData.Fingerprint(head) != fingerprint)
        {
            throw new InputException(
                "The input starts differently from the run's. A resumed run needs the same input, from its first sample.");
        }

        SampleRange covered = channel.Batch.Covered;
        if (stream is ISeekableSource seekable)
        {
            Position += seekable.Skip(covered.Start - Position);
        }

        await ReadRoundAsync(channel.Memory(covered), covered.Start, stop);
    }

    private async ValueTask ReadAsync(Memory<float> samples, CancellationToken stop)
    {
        // A blocked read may ignore the token. It is left behind, and can write only beyond the stream's end.
        ValueTask<int> read = stream.ReadAsync(samples, stop);
        int count = read.IsCompleted ? await read : await read.AsTask().WaitAsync(stop);
        if (count < 0 || count > samples.Length)
        {
            throw new InvalidOperationException($"The source says that it read {count} samples into room for {samples.Length}.");
        }

        Position += count;
        HasEnded = count == 0;
    }

    /// <summary>Reads up to a sample, or to the stream's end, going round and round a buffer.</summary>
    private async ValueTask ReadRoundAsync(Memory<float> buffer, long end, CancellationToken stop)
    {
        while (Position < end && !HasEnded)
        {
            int offset = (int)(Position % buffer.Length);
            int wanted = (int)Math.Min(buffer.Length - offset, end - Position);
            await ReadAsync(buffer.Slice(offset, wanted), stop);
        }
    }
}
