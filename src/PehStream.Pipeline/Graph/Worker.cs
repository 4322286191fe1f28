using System.Collections.Concurrent;

namespace PehStream.Pipeline.Graph;

/// <summary>
/// A thread that sees each batch through before it begins the next. The thread pool would hand a batch from core to core
/// between stages, and moving its samples between their caches costs a third as much as making them.
/// </summary>
internal sealed class Worker : TaskScheduler, IDisposable
{
    [ThreadStatic]
    private static Worker? _current;

    private readonly BlockingCollection<Task?> _arrivals = [];
    private readonly Queue<Action> _followUps = [];

    public Worker() => new Thread(Work) { Name = "PehStream worker", IsBackground = true }.Start();

    /// <summary>Runs a short task on the worker that caused it, which saves waking another thread for every batch.</summary>
    public static TaskScheduler Nearest { get; } = new NearestWorker();

    public override int MaximumConcurrencyLevel => 1;

    /// <summary>Ends the thread once it has done what it was given.</summary>
    public void Dispose() => _arrivals.Add(null);

    protected override void QueueTask(Task task)
    {
        // A block asks for fairness when it goes on to its next message, which can wait for the batch in hand.
        if (_current == this && !task.CreationOptions.HasFlag(TaskCreationOptions.PreferFairness))
        {
            _followUps.Enqueue(() => TryExecuteTask(task));
        }
        else
        {
            _arrivals.Add(task);
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task>? GetScheduledTasks() => null;

    private void Work()
    {
        _current = this;
        while (_arrivals.Take() is { } arrival)
        {
            TryExecuteTask(arrival);
            while (_followUps.TryDequeue(out Action? followUp))
            {
                followUp();
            }
        }
    }

    private sealed class NearestWorker : TaskScheduler
    {
        protected override void QueueTask(Task task)
        {
            if (_current is { } worker)
            {
                worker._followUps.Enqueue(() => TryExecuteTask(task));
            }
            else
            {
                ThreadPool.UnsafeQueueUserWorkItem(_ => TryExecuteTask(task), null);
            }
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task>? GetScheduledTasks() => null;
    }
}
