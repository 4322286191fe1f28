using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Formats.Runs;
using PehStream.Formats.Storage;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Planning;

namespace PehStream.Pipeline.Journal;

/// <summary>The writer's hold on a run folder. Whatever it logs is on the disk before anyone is told of it.</summary>
internal sealed class RunJournal : IDisposable
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private readonly OpenFile _lock;
    private readonly LogWriter _writer;
    private readonly RunState _state;
    private readonly CommittedLog _committed;
    private readonly RunFolder _folder;
    private readonly Action<string> _notify;

    /// <summary>Keeps the watch from looking at a frame that is half written.</summary>
    private readonly Lock _writing = new();
    private (RunDescription Description, RunEnding? Ending)? _asFound;

    /// <summary>The time stamp that run.json had when it was last read back.</summary>
    private DateTime _descriptionCheckedAt;

    /// <summary>Takes the folder, and creates its run or replays the one in it into the state and the tracker.</summary>
    public RunJournal(RunPlan plan, RunState state, CommittedLog committed, IStreamTracker tracker, Action<string> notify)
    {
        _state = state;
        _committed = committed;
        _notify = notify;
        _lock = plan.Folder.Lock();

        // The program may change its working directory while the folder is watched.
        _folder = new RunFolder(Path.GetFullPath(plan.Folder.Path));
        try
        {
            if (!plan.IsResumed)
            {
                ThrowIfTaken(plan.Folder);
            }

            long wholeBytes = plan.IsResumed ? Replay(plan, tracker) : 0;
            _writer = new LogWriter(plan.Folder.LogPath, plan.Description.Codec, wholeBytes);

            if (plan is { IsResumed: false, Bank.Count: > 0 })
            {
                BankFile.Write(plan.Folder.BankPath, plan.Bank);
            }

            // Written after the log exists, so that a description without a log always means a lost file.
            plan.Folder.WriteDescription(plan.Description);
            _writer.AppendStarted();
            _committed.Advance(_writer.Length, _state.Checkpoint);
        }
        catch
        {
            _writer?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>Where a resumed run last reached its end, before it was extended, or 0.</summary>
    public long EarlierEndSample { get; private set; }

    public void Append(IReadOnlyList<Findings> group)
    {
        _asFound = null;
        Write(() => _writer.AppendFound(group));
        _state.Committed(group);
        _committed.Advance(_writer.Length, _state.Checkpoint);
    }

    public void End(RunEnding ending)
    {
        Write(() => _writer.AppendEnded(ending));
        _committed.Advance(_writer.Length, _state.Checkpoint);
    }

    /// <summary>
    /// Watches the folder's files until some work ends, since the next write, which also checks, may be hours away.
    /// </summary>
    /// <exception cref="IOException">One was deleted, replaced or changed.</exception>
    public async Task WatchAsync(Task work, TimeProvider time)
    {
        while (!work.IsCompleted)
        {
            await work.WaitAsync(WatchInterval, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (_writing)
            {
                CheckFiles();
            }
        }
    }

    /// <summary>Puts a resumed run back as it was found, if nothing has been added, and says how it had ended.</summary>
    public RunEnding? Restore()
    {
        if (_asFound is not var (description, ending))
        {
            return null;
        }

        _folder.WriteDescription(description);
        if (ending is not null)
        {
            End(ending.Value);
        }

        return ending;
    }

    public void Dispose()
    {
        _writer.Dispose();
        _lock.Dispose();
    }

    private static void ThrowIfTaken(RunFolder folder)
    {
        if (folder.HoldsRun)
        {
            throw RunPlan.HoldsRun(folder);
        }

        if (new FileInfo(folder.LogPath) is { Exists: true, Length: > 0 })
        {
            throw new InputException(
                $"'{folder.Path}' holds a run log without its run.json. Restore that file, or choose another `Folder`.");
        }
    }

    private void Write(Action append)
    {
        lock (_writing)
        {
            CheckFiles();
            append();
        }
    }

    private void CheckFiles()
    {
        _writer.ThrowIfDisturbed();
        _lock.ThrowIfDisturbed(_lock.Length, "A second writer could now start, so this one stops. Carry on with `Resume`.");

        // The log is of no use without it, and this process may hold the only copy.
        if (File.GetLastWriteTimeUtc(_folder.DescriptionPath) != _descriptionCheckedAt && !DescribesThisRun())
        {
            _folder.WriteDescription(_state.Description);
            _descriptionCheckedAt = default;
            _notify($"{_folder.DescriptionPath} was deleted or replaced, and has been written again.");
        }
    }

    private bool DescribesThisRun()
    {
        _descriptionCheckedAt = File.GetLastWriteTimeUtc(_folder.DescriptionPath);
        try
        {
            return _folder.ReadDescription().Id == _state.Description.Id;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Reads the log into the state and the tracker, and gives the length of its whole frames.</summary>
    private long Replay(RunPlan plan, IStreamTracker tracker)
    {
        RunDescription stored = plan.Folder.ReadDescription();
        if (stored.Id != plan.Description.Id)
        {
            throw new InputException($"The run in '{plan.Folder.Path}' was replaced just now. Start again.");
        }

        using var reader = new LogReader(plan.Folder.LogPath, stored.Codec);
        _asFound = (stored, null);
        foreach (LogEntry entry in reader.ReadToEnd())
        {
            _asFound = (stored, (entry as LogEntry.Ended)?.Ending);
            if (entry is LogEntry.Found found)
            {
                _state.Replayed(found.Findings);
                tracker.Replay(found.Findings);
                _committed.Index.Add(reader.Position, found.Findings.Checkpoint);
            }
            else if (entry is LogEntry.Ended { Ending: RunEnding.Completed })
            {
                EarlierEndSample = _state.Checkpoint.Total.Sample;
            }
        }

        long logged = _state.Checkpoint.Total.Sample;
        if (plan.Settings.DurationSamples < logged)
        {
            throw new InputException(
                $"Cannot resume '{plan.Folder.Path}': it already holds {Durations.Exact(logged)}, more than the duration of "
                + $"{Durations.Exact(plan.Settings.DurationSamples.Value)}. Give a longer `duration`, or none.");
        }

        if (reader.BytesLeft > 0)
        {
            _notify(
                $"Cut a torn tail of {reader.BytesLeft} bytes from {plan.Folder.LogPath} at byte {reader.Position}; "
                    + "that stretch is done again.");
        }

        return reader.Position;
    }
}
