using PehStream.Core.Configuration;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources.Following;

/// <summary>
/// Gives each frame in some folders once. It lists them again and again, since file-change events get lost under load and
/// do not cross network file systems.
/// </summary>
/// <param name="input">The folders and the channel.</param>
/// <param name="time">The clock.</param>
internal sealed class FrameScanner(InputSettings input, TimeProvider time)
{
    /// <summary>It rests this many times as long as a listing took, so that a huge folder cannot hog a core.</summary>
    private const int RestFactor = 30;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(5);

    /// <summary>Files that are gone are forgotten, so this grows only with the folders.</summary>
    private HashSet<string> _read = [];

    private Dictionary<string, Unreadable> _unreadable = [];

    public TimeSpan Rest { get; private set; } = ShortestRest;

    /// <summary>The files that could not be read at the last scan. Each is tried again whenever it changes.</summary>
    public IEnumerable<Unreadable> UnreadableFiles => _unreadable.Values;

    /// <summary>The strain that is new since the last scan, in order of time.</summary>
    public List<StrainStretch> Scan()
    {
        long started = time.GetTimestamp();
        HashSet<string> listed = [.. input.Files.SelectMany(StrainFolder.FilesIn)];
        long restTicks = RestFactor * time.GetElapsedTime(started).Ticks;
        Rest = TimeSpan.FromTicks(Math.Clamp(restTicks, ShortestRest.Ticks, LongestRest.Ticks));

        List<StrainStretch> found = [];
        Dictionary<string, Unreadable> unreadable = [];
        foreach (string path in listed.Where(path => !_read.Contains(path)))
        {
            if (TryRead(path, found) is { } fault)
            {
                unreadable.Add(path, fault);
            }
        }

        listed.ExceptWith(unreadable.Keys);
        _read = listed;
        _unreadable = unreadable;
        found.Sort((first, second) => first.Header.StartGps.CompareTo(second.Header.StartGps));
        return found;
    }

    private Unreadable? TryRead(string path, List<StrainStretch> found)
    {
        // Its state is taken first, so that a change during the reading counts as one.
        var file = new FileInfo(path);
        (long Bytes, DateTime Written) state = file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;
        if (_unreadable.TryGetValue(path, out Unreadable? known) && known.State == state)
        {
            return known;
        }

        try
        {
            found.AddRange(StrainStretch.AllIn(path, input));
            return null;
        }
        catch (Exception error) when (StrainTimeline.IsFaultOfFile(error))
        {
            return new Unreadable(state, error.Message, time.GetTimestamp());
        }
    }

    /// <summary>A file that is damaged, holds no strain, or is still being written.</summary>
    internal sealed record Unreadable((long Bytes, DateTime Written) State, string Reason, long SinceTimestamp)
    {
        public bool IsReported { get; set; }
    }
}
