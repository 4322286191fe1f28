using System.Runtime.CompilerServices;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Pipeline.Journal;

/// <summary>Reads the log of a run that another process may be writing, and knows whether it has come to the run's end.</summary>
internal sealed class LogTail(RunFolder folder, RunDescription run, bool withInjections = false) : IDisposable
{
    /// <summary>File-change events do not cross network file systems, so the log is polled.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>How long to wait for a run that is being started at the same moment as its follower.</summary>
    private static readonly TimeSpan StartGrace = TimeSpan.FromSeconds(10);

    private readonly LogReader _reader = new(folder.LogPath, run.Codec, withInjections);
    private LogEntry? _lastEntry;

    /// <summary>The state of the run after the entries read so far.</summary>
    public Checkpoint Checkpoint { get; private set; } = new();

    /// <summary>How the run ended, or null if what has been read is not the whole run.</summary>
    public RunEnding? Ending { get; private set; }

    /// <summary>Gives up after a while, and leaves it to the reader to say that there is no run.</summary>
    public static async Task WaitForRunAsync(RunFolder folder, CancellationToken cancellation)
    {
        TimeSpan waited = TimeSpan.Zero;
        while (!folder.HoldsRun && waited < StartGrace)
        {
            await Task.Delay(PollInterval, cancellation);
            waited += PollInterval;
        }
    }

    /// <summary>What to tell the user if what has been read is not the whole search.</summary>
    public List<string> Warnings()
    {
        List<string> warnings = [.. LoneShare.Warnings($"'{folder.Path}'", run.Settings)];
        if (Ending is null)
        {
            double reachedGps = run.Settings.ToGps(Checkpoint.Total.Sample);
            warnings.Add(
                UnfinishedRun.Warning(folder.LogPath, run.Settings, reachedGps, Checkpoint.Triggers, _reader.BytesLeft));
        }

        return warnings;
    }

    /// <summary>The entries that the log holds now. An ending is among them only if it closes the log.</summary>
    public IEnumerable<LogEntry> ReadAvailable(CancellationToken cancellation)
    {
        while (_reader.Next() is { } entry)
        {
            cancellation.ThrowIfCancellationRequested();
            _lastEntry = entry;
            if (entry is LogEntry.Found found)
            {
                Checkpoint = found.Findings.Checkpoint;
                yield return found;
            }
        }

        if (_lastEntry is LogEntry.Ended ended && !WasResumedAfter(ended))
        {
            Ending = ended.Ending;
            yield return ended;
        }
    }

    /// <summary>Every entry up to the run's end. It waits for a writer that was killed, since that may be resumed.</summary>
    public async IAsyncEnumerable<LogEntry> FollowAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            foreach (LogEntry entry in ReadAvailable(cancellation))
            {
                _reader.ConfirmStored();
                yield return entry;
            }

            if (Ending is not null)
            {
                yield break;
            }

            _reader.ThrowIfDisturbed();
            await Task.Delay(PollInterval, cancellation);
        }
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>A resume leaves traces even if its frames are lost: a longer duration, or bytes after the ending.</summary>
    private bool WasResumedAfter(LogEntry.Ended ended)
    {
        // The duration is read again, since a resume may have changed it after this reader began.
        bool mustHaveItsDuration =
            ended.Ending == RunEnding.Completed && run.Settings is { Input.Kind: InputKind.Simulation, Share: null };
        return mustHaveItsDuration
            ? folder.ReadDescription().Settings.DurationSamples != Checkpoint.Total.Sample
            : _reader.BytesLeft > 0;
    }
}
