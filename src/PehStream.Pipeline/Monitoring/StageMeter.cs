namespace PehStream.Pipeline.Monitoring;

/// <summary>How busy one stage has been, and how much waits for it.</summary>
internal sealed class StageMeter(string name, TimeProvider time)
{
    private readonly TimeProvider _time = time;
    private long _busyTicks;

    public string Name => name;

    /// <summary>Summed over threads.</summary>
    public double BusySeconds => (double)Interlocked.Read(ref _busyTicks) / _time.TimestampFrequency;

    public Func<int> QueueDepth { get; set; } = () => 0;

    /// <summary>Counts the stage as busy until the result is disposed.</summary>
    public Work Begin() => new(this, _time.GetTimestamp());

    public readonly struct Work(StageMeter meter, long started) : IDisposable
    {
        public void Dispose() => Interlocked.Add(ref meter._busyTicks, meter._time.GetTimestamp() - started);
    }
}
