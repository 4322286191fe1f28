using System.Diagnostics;
using System.Threading.Tasks.Dataflow;

namespace PehStream.Pipeline.Feeds;

/// <summary>
/// A block with an output completes only once that output is collected, which may be after the run. This tells when such a
/// block has done its own work. Dataflow has no interface for that, so it goes by the kinds of block that it knows.
/// </summary>
internal static class LinkedBlockOutput
{
    /// <summary>How long a block must stand still to count as waiting for its output to be collected.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public static bool IsPresent(IDataflowBlock block) => block.GetType().GetInterface(typeof(ISourceBlock<>).Name) is not null;

    /// <summary>Waits for a block that has had all its rows. One of an unknown kind must complete.</summary>
    public static async Task WaitForWorkAsync(IDataflowBlock block, long rows)
    {
        Type? kind = block.GetType().IsGenericType ? block.GetType().GetGenericTypeDefinition() : null;
        if (kind == typeof(BufferBlock<>) || kind == typeof(BatchBlock<>))
        {
            return;
        }

        if (kind == typeof(TransformBlock<,>) || kind == typeof(TransformManyBlock<,>))
        {
            await WaitForTransformAsync(block, finalOutputs: kind == typeof(TransformBlock<,>) ? rows : null);
            return;
        }

        await Task.WhenAny(block.Completion);
    }

    /// <summary>Its counts leave out the message in hand. So it is done if all its outputs wait, or if it stands still.</summary>
    private static async Task WaitForTransformAsync(IDataflowBlock block, long? finalOutputs)
    {
        int Count(string queue) => (int)block.GetType().GetProperty(queue)!.GetValue(block)!;

        var still = Stopwatch.StartNew();
        int outputsBefore = 0;
        while (!block.Completion.IsCompleted && still.Elapsed < Patience)
        {
            await Task.WhenAny(block.Completion, Task.Delay(PollInterval));
            int outputs = Count(nameof(TransformBlock<,>.OutputCount));
            if (outputs == finalOutputs)
            {
                return;
            }

            bool hasInput = Count(nameof(TransformBlock<,>.InputCount)) > 0;
            if (hasInput || outputs == 0 || outputs != outputsBefore)
            {
                still.Restart();
            }

            outputsBefore = outputs;
        }
    }
}
