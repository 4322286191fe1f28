namespace PehStream.Pipeline.Frames;

/// <summary>A position that only moves on, and that can be waited for.</summary>
internal sealed class Progression
{
    private readonly Lock _gate = new();
    private TaskCompletionSource _moved = NewSignal();
    private long _position = long.MinValue;

    public void MoveTo(long position)
    {
        lock (_gate)
        {
            _position = Math.Max(_position, position);
            _moved.SetResult();
            _moved = NewSignal();
        }
    }

    public async ValueTask ReachAsync(long position, CancellationToken cancellation)
    {
        while (NextMoveBefore(position) is { } move)
        {
            await move.WaitAsync(cancellation);
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private Task? NextMoveBefore(long position)
    {
        lock (_gate)
        {
            return _position < position ? _moved.Task : null;
        }
    }
}
