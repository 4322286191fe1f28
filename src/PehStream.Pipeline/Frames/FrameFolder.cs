using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Storage;

namespace PehStream.Pipeline.Frames;

/// <summary>What can be wrong with the folder that a run writes its frames to.</summary>
internal static class FrameFolder
{
    /// <summary>Refuses a folder that a new run could not fill, before anything is written.</summary>
    public static void Check(FrameSettings frames, FrameGrid grid, DetectorFrames[] detectors, Action<string> notify)
    {
        // A run without an end is taken to last a year.
        long endSecond = grid.EndSecond == long.MaxValue ? (long)SampleClock.SecondsPerYear : grid.EndSecond;
        foreach ((_, FrameFiles files) in detectors)
        {
            if (files.List().FindAll(frame => frame.EndSecond > 0 && frame.StartSecond < endSecond) is [var first, ..])
            {
                throw new InputException(
                    $"{files.PathOf(first)} is already there, for a time that this run would write. "
                        + "Choose another `FramesFolder`, or carry on the run that wrote it with `Resume`.");
            }
        }

        string existing = NearestExisting(frames.Folder);
        if (!Directory.Exists(existing))
        {
            throw new InputException(
                $"Cannot make the folder '{frames.Folder}': {existing} is a file. Choose another `FramesFolder`.");
        }

        double keptSeconds = Math.Min(endSecond, (double?)detectors[0].Files.MostKept * frames.Seconds ?? endSecond);
        double neededBytes = keptSeconds * detectors.Sum(detector => detector.Maker.BytesPerSecond);
        if (Disk.FreeBytes(existing) is { } freeBytes && freeBytes < neededBytes)
        {
            notify(
                $"Warning: the frames will need {neededBytes / 1e9:G3} GB, and {existing} has {freeBytes / 1e9:G3} GB left. "
                    + "Give a shorter `duration`, or keep fewer with `KeepFrames`.");
        }
    }

    /// <summary>Does some work in the folder, and says what to do if the disk refuses it.</summary>
    public static void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string remedy = Disk.IsFull(error) ? "make room, or lower `KeepFrames`" : "check the folder and its disk";
            string cause = error.Message.TrimEnd('.');
            throw new IOException(
                $"Cannot write the frames: {cause}. Those so far are whole: {remedy}, then use `Resume`.", error);
        }
    }

    private static string NearestExisting(string path) =>
        Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent ? path : NearestExisting(parent);
}
