using System.Diagnostics;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Shares;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Shares;

namespace PehStream.Pipeline;

/// <summary>Makes one run of the shares into which a search's time was divided.</summary>
public static class RunMerger
{
    /// <summary>Each frame costs a flush, so many of the shares' frames go into one, up to about a megabyte.</summary>
    private const int MostRowsInFrame = 16_384;

    private const int MostFindingsInFrame = 64;

    /// <summary>
    /// Writes the run that an undivided search would have, and leaves the shares as they are. The one difference is in the
    /// false-alarm rates that a bank's events were announced with, which stay those of each share's own slides.
    /// </summary>
    /// <param name="folder">A new or empty folder. It gets the whole run or nothing.</param>
    /// <param name="shardFolders">The shares' folders, in any order, or a folder that has them as its subfolders.</param>
    /// <param name="onNotice">Told what a user should know but that is no error.</param>
    /// <param name="cancellationToken">Abandons the merge.</param>
    /// <returns>The run's totals.</returns>
    /// <exception cref="InputException">
    /// A share is missing, given twice, unfinished, damaged, or from other settings or input. The message names them.
    /// </exception>
    public static RunSummary Merge(
        string folder,
        IEnumerable<string> shardFolders,
        Action<string>? onNotice = null,
        CancellationToken cancellationToken = default) =>
        Merge(folder, shardFolders, onNotice, onProgress: null, cancellationToken);

    /// <summary>The same, which also tells what fraction of the time it has joined.</summary>
    internal static RunSummary Merge(
        string folder,
        IEnumerable<string> shardFolders,
        Action<string>? onNotice,
        Action<double>? onProgress,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(shardFolders);
        long started = Stopwatch.GetTimestamp();
        DraftRun.ThrowIfTaken(folder);
        (IReadOnlyList<StoredShare> shares, Settings whole) = ShareSet.Read(shardFolders, cancellationToken);
        string generator = shares[0].Description.Generator;
        var description = RunDescription.New(RunFormats.ForNew(whole), generator, whole, TimeProvider.System);

        using var draft = new DraftRun(folder);
        Checkpoint end = WriteLog(draft.Folder, description, shares, onProgress, cancellationToken);
        if (whole.Input.HasBank)
        {
            BankFile.Write(draft.Folder.BankPath, BankFile.Read(shares[0].Folder.BankPath));
        }

        draft.Folder.WriteDescription(description);
        cancellationToken.ThrowIfCancellationRequested();
        draft.Publish();
        if (whole.IsNetwork && end.LiveSeconds == 0)
        {
            onNotice?.Invoke(
                $"Warning: no two of {string.Join(", ", whole.Ifos)} ever have data together, so there is no event.");
        }

        return new RunSummary(end, RunEnding.Completed, Stopwatch.GetElapsedTime(started));
    }

    private static Checkpoint WriteLog(
        RunFolder folder,
        RunDescription description,
        IReadOnlyList<StoredShare> shares,
        Action<double>? onProgress,
        CancellationToken stop)
    {
        double endSample = Math.Max(1, shares.Max(share => share.Last.Total.Sample));
        var joiner = new ShareJoiner(description.Settings);
        using var writer = new LogWriter(folder.LogPath, description.Codec, wholeBytes: 0);
        writer.AppendStarted();
        List<Findings> group = [];
        foreach (Findings joined in shares.SelectMany(share => Join(share, joiner)))
        {
            stop.ThrowIfCancellationRequested();
            if (group.Count == MostFindingsInFrame || group.Sum(each => each.Rows) >= MostRowsInFrame)
            {
                writer.AppendFound(group);
                group.Clear();
            }

            group.Add(joined);
            onProgress?.Invoke(joined.Checkpoint.Total.Sample / endSample);
        }

        writer.AppendFound(group);
        writer.AppendEnded(RunEnding.Completed);
        return joiner.Checkpoint;
    }

    private static IEnumerable<Findings> Join(StoredShare share, ShareJoiner joiner)
    {
        // A share that does not start the search opens with a frame about the time before it.
        bool hasOpening = share.Share.Range.Start > 0;
        joiner.Open(hasOpening ? share.First : new Checkpoint());
        using LogReader log = share.OpenLog();
        foreach (LogEntry.Found found in log.ReadToEnd().OfType<LogEntry.Found>().Skip(hasOpening ? 1 : 0))
        {
            yield return joiner.Join(found.Findings);
        }

        if (joiner.Checkpoint.Total.Sample != share.Last.Total.Sample)
        {
            throw new InputException($"Cannot merge: {share} changed just now. Nothing was written. Start again.");
        }
    }
}
