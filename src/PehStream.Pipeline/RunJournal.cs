using PehStream.Core;
using PehStream.Core.Records;
using PehStream.Formats.Runs;
using PehStream.Formats.Time;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Pipeline;

/// <summary>The writer's hold on a run folder. Whatever it records is on the disk before anyone is told of it.</summary>
internal sealed class RunJournal : IDisposable
{
    private readonly IDisposable _lock;
    private readonly LogWriter _writer;
    private readonly RunState _state;
    private readonly CommittedLog _committed;
    private readonly RunFolder _folder;
    private (RunDescription Description, RunEnding? Ending)? _asFound;

    /// <summary>Takes the folder, and creates its run or replays the one in it into the state.</summary>
    public RunJournal(RunPlan plan, RunState state, CommittedLog committed, Action<string> notify)
    {
        _folder = plan.Folder;
        _state = state;
        _committed = committed;
        _lock = plan.Folder.Lock();
        try
        {
            _writer = new LogWriter(plan.Folder.LogPath, plan.IsResumed ? Replay(plan, notify) : Claim(plan.Folder));

            // Written after the log exists, so that a description without a log always means a lost file.
            plan.Folder.WriteDescription(plan.Description);
            _writer.AppendStarted();
            _committed.Advance(_writer.Length, _state.Checkpoint.Triggers);
        }
        catch
        {
            _writer?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    public void Record(IReadOnlyList<Findings> group)
    {
        _asFound = null;
        _writer.AppendFound(group);
        _state.Committed(group);
        _committed.Advance(_writer.Length, _state.Checkpoint.Triggers);
    }

    public void End(RunEnding ending)
    {
        _writer.AppendEnded(ending);
        _committed.Advance(_writer.Length, _state.Checkpoint.Triggers);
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

    private static long Claim(RunFolder folder) =>
        folder.HoldsRun ? throw RunPlan.HoldsRun(folder)
        : new FileInfo(folder.LogPath) is { Exists: true, Length: > 0 }
            ? throw new InputException(
                $"'{folder.Path}' holds a run log without its run.json. Restore that file, or choose another --out.")
        : 0;

    private long Replay(RunPlan plan, Action<string> notify)
    {
        RunDescription stored = plan.Folder.ReadDescription();
        if (stored.Id != plan.Description.Id)
        {
            throw new InputException($"The run in '{plan.Folder.Path}' was replaced just now. Start again.");
        }

        using var reader = new LogReader(plan.Folder.LogPath);
        _asFound = (stored, null);
        foreach (LogEntry entry in reader.ReadToEnd())
        {
            _asFound = (stored, (entry as LogEntry.Ended)?.Ending);
            if (entry is LogEntry.Found found)
            {
                _state.Replayed(found.Findings);
                _committed.Remember(reader.Position, found.Findings.Checkpoint.Triggers);
            }
        }

        long logged = _state.Checkpoint.Total.Sample;
        if (plan.Settings.DurationSamples < logged)
        {
            throw new InputException(
                $"Cannot resume '{plan.Folder.Path}': it already holds {Durations.Exact(logged)}, more than the duration of "
                + $"{Durations.Exact(plan.Settings.DurationSamples.Value)}. Give a longer --duration, or none.");
        }

        if (reader.BytesLeft > 0)
        {
            notify(
                $"Cut a torn tail of {reader.BytesLeft} bytes from {plan.Folder.LogPath} at byte {reader.Position}; "
                    + "that stretch is done again.");
        }

        return reader.Position;
    }
}
