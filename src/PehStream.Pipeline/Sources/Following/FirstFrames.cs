using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>A run that follows folders takes its start and its detectors from the frames that are there when it begins.</summary>
internal static class FirstFrames
{
    /// <summary>The first frames of several detectors come within this time of each other.</summary>
    private static readonly TimeSpan Straggling = TimeSpan.FromSeconds(2);

    /// <summary>
    /// An empty folder is watched for ever. One that is missing or has only bad files gets as long as a late frame.
    /// </summary>
    public static async Task WaitAsync(InputSettings input, RunOptions options, CancellationToken stop)
    {
        var scanner = new FrameScanner(input, options.Time);
        if (scanner.Scan().Count > 0)
        {
            return;
        }

        options.OnNotice?.Invoke($"Waiting for the first frame in {string.Join(", ", input.Files)}.");
        long started = options.Time.GetTimestamp();
        while (scanner.Scan().Count == 0)
        {
            bool IsOverdue(long timestamp) => options.Time.GetElapsedTime(timestamp) >= options.FrameWait;
            bool hasBadFile = scanner.UnreadableFiles.Any(file => IsOverdue(file.SinceTimestamp));
            if (hasBadFile || (IsOverdue(started) && !input.Files.Any(Directory.Exists)))
            {
                throw None(input, scanner);
            }

            await Task.Delay(scanner.Rest, options.Time, stop);
        }

        await Task.Delay(Straggling, options.Time, stop);
    }

    public static List<StrainStretch> In(InputSettings input, TimeProvider time)
    {
        var scanner = new FrameScanner(input, time);
        List<StrainStretch> frames = scanner.Scan();
        return frames.Count > 0 ? frames : throw None(input, scanner);
    }

    private static InputException None(InputSettings input, FrameScanner scanner)
    {
        string folders = string.Join(", ", input.Files);
        if (scanner.UnreadableFiles.FirstOrDefault() is { } file)
        {
            return new($"No file in {folders} can be searched. {file.Reason}");
        }

        return input.Files.Any(Directory.Exists)
            ? new($"There is no frame ({StrainFolder.Patterns}) in {folders} yet. DetectorRun.OpenAsync waits for one.")
            : new($"There is no folder {folders} to follow. Check `InputFiles`, or make the folder first.");
    }
}
