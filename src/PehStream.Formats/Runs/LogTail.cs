using System.Runtime.CompilerServices;

namespace PehStream.Formats.Runs;

/// <summary>Follows a run log that another process writes.</summary>
internal static class LogTail
{
    /// <summary>File-change events do not cross network file systems, so the log is polled.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>How long to wait for a run that is being started at the same moment as its follower.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(10);

    public static async Task<RunDescription> WaitForRunAsync(RunFolder folder, CancellationToken cancellation)
    {
        for (TimeSpan waited = TimeSpan.Zero; !folder.HoldsRun && waited < StartGrace; waited += PollInterval)
        {
            await Task.Delay(PollInterval, cancellation);
        }

        return folder.ReadDescription();
    }

    /// <summary>
    /// Every entry up to the ending that closes the log. An ending that a resumed run has overtaken is left out. A follower
    /// waits for a writer that was killed, since it may be resumed; any other reader stops at what is there.
    /// </summary>
    public static async IAsyncEnumerable<LogEntry> ReadAsync(
        LogReader reader, bool follows, [EnumeratorCancellation] CancellationToken cancellation)
    {
        LogEntry.Ended? ended = null;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.Next() is { } entry)
            {
                ended = entry as LogEntry.Ended;
                if (ended is null)
                {
                    yield return entry;
                }
            }
            else if (ended is not null)
            {
                yield return ended;
                yield break;
            }
            else if (follows)
            {
                reader.ThrowIfDisturbed();
                await Task.Delay(PollInterval, cancellation);
            }
            else
            {
                yield break;
            }
        }
    }
}
