using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Runs;
using PehStream.Formats.Time;
using PehStream.Pipeline.Planning;

namespace PehStream.Pipeline.Shares;

/// <summary>A folder that holds one share of a search, read from end to end to see whether it can be merged.</summary>
internal sealed class StoredShare
{
    public StoredShare(RunFolder folder, RunDescription description, CancellationToken stop)
    {
        Folder = folder;
        Description = description;
        Identity = new SearchIdentity(description);
        try
        {
            Fault = ReadLog(stop) ?? BankFault();
        }
        catch (InputException error)
        {
            Fault = $"damaged ({error.Message.ReplaceLineEndings(" ").TrimEnd('.')})";
        }
    }

    public RunFolder Folder { get; }

    public RunDescription Description { get; }

    public SearchIdentity Identity { get; }

    public TimeShare Share => Description.Settings.Share!;

    /// <summary>What is wrong with it by itself, as in "unfinished (…)", or null.</summary>
    public string? Fault { get; }

    /// <summary>Its log's first checkpoint. Unless the share starts the search, that is the state at its start.</summary>
    public Checkpoint First { get; private set; } = new();

    public Checkpoint Last { get; private set; } = new();

    public override string ToString() => $"shard {Share} in '{Folder.Path}'";

    public LogReader OpenLog() => new(Folder.LogPath, Description.Codec, withInjections: true);

    private string? ReadLog(CancellationToken stop)
    {
        using LogReader log = OpenLog();
        Checkpoint? first = null;
        bool isComplete = false;
        foreach (LogEntry entry in log.ReadToEnd())
        {
            stop.ThrowIfCancellationRequested();
            isComplete = entry is LogEntry.Ended { Ending: RunEnding.Completed };
            if (entry is LogEntry.Found found)
            {
                Last = found.Findings.Checkpoint;
                first ??= Last;
            }
        }

        First = first ?? First;
        if (!isComplete || log.BytesLeft > 0)
        {
            string done = Durations.Rounded(SampleClock.ToSeconds(Math.Max(0, Last.Total.Sample - Share.Range.Start)));
            return $"unfinished ({done} of {Durations.Rounded(SampleClock.ToSeconds(Share.Range.Length))})";
        }

        bool holdsItsTime = Share.Range.IsEmpty ? first is null : StartsAtItsEdge() && EndsAtItsEdge();
        return holdsItsTime ? null : $"damaged ({Folder.LogPath} does not hold the time that run.json gives it)";
    }

    private bool StartsAtItsEdge() =>
        Share.Range.Start == 0 || (First.EdgeDigest is not null && First.Total.Sample == Share.Range.Start);

    private bool EndsAtItsEdge() => Share.Range.End == Share.WholeSamples
        ? Last.Total.Sample > Share.WholeSamples - TimeShare.EndMarginSamples
        : Last.EdgeDigest is not null && Last.Total.Sample == Share.Range.End;

    private string? BankFault() => RunBank.Stored(Folder, Description.Settings.Input) is null
        ? $"damaged ({Folder.BankPath} is missing, or is not the bank that it searched with)"
        : null;
}
