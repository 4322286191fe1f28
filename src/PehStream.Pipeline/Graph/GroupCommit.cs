using System.Threading.Tasks.Dataflow;
using PehStream.Core.Results;

namespace PehStream.Pipeline.Graph;

/// <summary>Gathers findings so that one flush to disk serves many, without ever leaving one waiting on a quiet stream.</summary>
internal sealed class GroupCommit
{
    /// <summary>About a megabyte to a frame.</summary>
    private const int MaxRows = 16_384;

    private const int MaxMessages = 2048;

    /// <summary>The longest that a finding waits for company. At real time none waits, as slices are further apart.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(40);

    private readonly Action<IReadOnlyList<Findings>> _commit;
    private readonly TimeProvider _time;
    private readonly CancellationToken _abort;
    private readonly List<Findings> _group = [];
    private int _rows;
    private long? _lastCommit;

    public GroupCommit(Action<IReadOnlyList<Findings>> commit, TimeProvider time, ExecutionDataflowBlockOptions options)
    {
        _commit = commit;
        _time = time;
        _abort = options.CancellationToken;
        Block = new ActionBlock<Findings>(TakeAsync, options);
    }

    public ActionBlock<Findings> Block { get; }

    private TimeSpan UntilNextCommit => _lastCommit is { } last ? Interval - _time.GetElapsedTime(last) : TimeSpan.Zero;

    /// <summary>
    /// Room for the messages of an interval and a slow flush, unless they are so full that memory would suffer.
    /// </summary>
    public static int Capacity(double rowsPerMessage)
    {
        const int MostQueuedRows = 8 * MaxRows;
        const int FewestMessages = 4;
        return (int)Math.Clamp(MostQueuedRows / (1 + rowsPerMessage), FewestMessages, MaxMessages);
    }

    private async Task TakeAsync(Findings findings)
    {
        _group.Add(findings);
        _rows += findings.Rows;
        if (_rows >= MaxRows || _group.Count >= MaxMessages)
        {
            Commit();
            return;
        }

        TimeSpan wait = UntilNextCommit;
        if (Block.InputCount == 0 && wait > TimeSpan.Zero)
        {
            await Task.Delay(wait, _time, _abort);
        }

        // If more have come, the last of them commits the group.
        if (Block.InputCount == 0)
        {
            Commit();
        }
    }

    private void Commit()
    {
        _lastCommit = _time.GetTimestamp();
        _commit(_group);
        _group.Clear();
        _rows = 0;
    }
}
