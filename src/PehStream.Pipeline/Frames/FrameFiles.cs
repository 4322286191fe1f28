using System.Globalization;
using Microsoft.Win32.SafeHandles;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Storage;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Frames;

/// <summary>
/// One detector's folder of frames. A frame is written as a hidden draft and then renamed, so a reader never meets a part of
/// one. No file is ever replaced, and only this run's frames are deleted.
/// </summary>
internal sealed class FrameFiles(string ifo, FrameSettings frames, long startGps, string runId)
{
    private readonly string _folder = Path.Combine(frames.Folder, ifo);
    private readonly string _prefix = $"{ifo[0]}-{ifo}_llhoft-";
    private readonly string _ending = $".{Names.Of(frames.Format)}";

    /// <summary>
    /// This run's frames in the folder, oldest first, if any are to be deleted. A stamp shows if one was replaced.
    /// </summary>
    private readonly Queue<(string Path, DateTime StampUtc)> _kept = new();

    /// <summary>How many frames stay, or null for all.</summary>
    public int? MostKept { get; init; }

    public string PathOf(FrameSpan frame) => Path.Combine(_folder, NameOf(frame));

    /// <summary>The files that are named like this run's frames, whoever wrote them, in order of time.</summary>
    public List<FrameSpan> List()
    {
        IEnumerable<string> paths = Directory.Exists(_folder) ? Directory.EnumerateFiles(_folder, $"{_prefix}*{_ending}") : [];
        return [.. paths.Select(path => Parse(Path.GetFileName(path))).OfType<FrameSpan>().OrderBy(frame => frame.StartSecond)];
    }

    public bool Holds(FrameSpan frame, ReadOnlySpan<byte> bytes)
    {
        try
        {
            var file = new FileInfo(PathOf(frame));
            return file.Exists && file.Length == bytes.Length && bytes.SequenceEqual(File.ReadAllBytes(file.FullName));
        }
        catch (FileNotFoundException)
        {
            // A consumer has just taken it.
            return false;
        }
    }

    /// <summary>
    /// Makes the folder, and takes over the frames that this run wrote before a restart, if any are to be deleted.
    /// </summary>
    public void Open(IEnumerable<FrameSpan> earlier)
    {
        Directory.CreateDirectory(_folder);
        DeleteDrafts();
        foreach (FrameSpan frame in MostKept is null ? [] : earlier)
        {
            Keep(frame);
        }
    }

    public void WriteDraft(FrameSpan frame, Action<Stream> write)
    {
        // A cleaner of temporary folders may have taken it.
        Directory.CreateDirectory(_folder);
        using var draft = new FileStream(DraftOf(frame), FileMode.Create, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        write(draft);
    }

    /// <summary>Without this, a power cut could leave an empty file under the frame's name.</summary>
    public void FlushDraft(FrameSpan frame)
    {
        using SafeFileHandle draft = File.OpenHandle(DraftOf(frame), FileMode.Open, FileAccess.Write);
        Disk.Flush(draft, PathOf(frame));
    }

    /// <summary>Gives a draft its name. After a restart the same frame may be there already, and is left alone.</summary>
    public void Publish(FrameSpan frame, DateTime nowUtc)
    {
        string path = PathOf(frame);
        if (!Path.Exists(path))
        {
            // The draft was made ahead of its time, and readers take this stamp for the frame's arrival.
            File.SetLastWriteTimeUtc(DraftOf(frame), nowUtc);
            File.Move(DraftOf(frame), path, overwrite: false);
        }
        else if (Holds(frame, File.ReadAllBytes(DraftOf(frame))))
        {
            File.Delete(DraftOf(frame));
        }
        else
        {
            throw new InputException(
                $"{path} is in the way: it is not the frame that this run makes for that time, and it is left as it is. "
                    + "Move it away, and carry on with `Resume`.");
        }

        Keep(frame);
    }

    public void DeleteDrafts()
    {
        string[] drafts = Directory.Exists(_folder) ? Directory.GetFiles(_folder, $".*.{runId}.tmp") : [];
        Array.ForEach(drafts, File.Delete);
    }

    private void Keep(FrameSpan frame)
    {
        if (MostKept is null)
        {
            return;
        }

        _kept.Enqueue((PathOf(frame), File.GetLastWriteTimeUtc(PathOf(frame))));
        while (_kept.Count > MostKept)
        {
            (string path, DateTime stampUtc) = _kept.Dequeue();
            if (File.GetLastWriteTimeUtc(path) == stampUtc)
            {
                File.Delete(path);
            }
        }
    }

    private string NameOf(FrameSpan frame) =>
        string.Create(CultureInfo.InvariantCulture, $"{_prefix}{startGps + frame.StartSecond}-{frame.Seconds}{_ending}");

    private string DraftOf(FrameSpan frame) => Path.Combine(_folder, $".{NameOf(frame)}.{runId}.tmp");

    private FrameSpan? Parse(string name)
    {
        if (name[_prefix.Length..^_ending.Length].Split('-') is not [string startText, string lengthText]
            || !long.TryParse(startText, CultureInfo.InvariantCulture, out long gps)
            || !int.TryParse(lengthText, CultureInfo.InvariantCulture, out int seconds))
        {
            return null;
        }

        var frame = new FrameSpan(gps - startGps, seconds);
        return NameOf(frame) == name ? frame : null;
    }
}
