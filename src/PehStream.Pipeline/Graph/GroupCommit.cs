using System.Threading.Tasks.Dataflow;
using PehStream.Core.Results;

namespace PehStream.Pipeline.Graph;

/// <summary>Gathers findings so that one flush to disk serves many, without ever leaving one waiting on a quiet stream.</summary>
internal static class GroupCommit
{
    /// <summary>About a megabyte to a frame.</summary>
    private const int MaxRows = 16_384;

    private const int MaxMessages = 2048;

    /// <summary>The longest that a finding waits for company. At real time none waits, as slices are further apart.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(40);

    /// <summary>
    /// Room for the messages of an interval and a slow flush, unless they are so full that memory would suffer.
    /// </summary>
    public static int Capacity(double rowsPerMessage) => (int)Math.Clamp(8 * MaxRows / (1 + rowsPerMessage), 4, MaxMessages);

    public static ActionBlock<Findings> Block(
        Action<IReadOnlyList<Findings>> commit, TimeProvider time, ExecutionDataflowBlockOptions options)
    {
        List<Findings> group = [];
        int rows = 0;
        long? lastCommit = null;
        ActionBlock<Findings>? block = null;

        async Task TakeAsync(Findings findings)
        {
            group.Add(findings);
            rows += findings.Rows;
            bool isFull = rows >= MaxRows || group.Count >= MaxMessages;
            if (!isFull
                && block!.InputCount == 0
                && lastCommit is { } last
                && Interval - time.GetElapsedTime(last) is { Ticks: > 0 } wait)
            {
                await Task.Delay(wait, time, options.CancellationToken);
            }

            if (isFull || block!.InputCount == 0)
            {
                lastCommit = time.GetTimestamp();
                commit(group);
                group.Clear();
                rows = 0;
            }
        }

        return block = new ActionBlock<Findings>(TakeAsync, options);
    }
}
