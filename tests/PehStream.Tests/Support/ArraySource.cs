using PehStream.Core.Signal;

namespace PehStream.Tests.Support;

/// <summary>Hands out an array in reads of at most a given size.</summary>
internal sealed class ArraySource(float[] all, int mostPerRead = int.MaxValue) : ISampleSource
{
    private int _position;

    public ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken)
    {
        int count = Math.Min(Math.Min(samples.Length, mostPerRead), all.Length - _position);
        all.AsSpan(_position, count).CopyTo(samples.Span);
        _position += count;
        return ValueTask.FromResult(count);
    }
}
