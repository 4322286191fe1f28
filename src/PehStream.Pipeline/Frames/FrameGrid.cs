namespace PehStream.Pipeline.Frames;

/// <summary>The times of a run's frames, and which of the files in a folder are among them.</summary>
/// <param name="FrameSeconds">The length of a whole frame.</param>
/// <param name="EndSecond">Where the last frame ends, or <see cref="long.MaxValue"/>.</param>
internal sealed record FrameGrid(int FrameSeconds, long EndSecond)
{
    /// <summary>
    /// The frames run no further ahead of the log than this. It is longer than any batch, or each would wait for the other.
    /// </summary>
    public const int MostLeadSeconds = 1024;

    /// <summary>The last frame of a run may be short, and so may the first of its extension.</summary>
    public FrameSpan? From(long second)
    {
        long endSecond = Math.Min(EndSecond, StartOfFrameAt(second) + FrameSeconds);
        return endSecond > second ? new FrameSpan(second, (int)(endSecond - second)) : null;
    }

    public long StartOfFrameAt(long second) => second - (second % FrameSeconds);

    /// <summary>
    /// Those of a folder's frames that a run wrote before it was stopped. It began with none in its time, it wrote all that end
    /// before its log does, and any later ones follow each other without a hole.
    /// </summary>
    public List<FrameSpan> WrittenAmong(List<FrameSpan> present, long loggedSecond)
    {
        List<FrameSpan> written = [];
        long certainEndSecond = StartOfFrameAt(loggedSecond);
        foreach (FrameSpan frame in present.Where(Fits))
        {
            bool isFollowingOn = written is [.., var last] && last.EndSecond >= certainEndSecond
                ? frame.StartSecond == last.EndSecond
                : frame.StartSecond <= loggedSecond + MostLeadSeconds;
            if (isFollowingOn || frame.EndSecond <= certainEndSecond)
            {
                written.Add(frame);
            }
        }

        return written;
    }

    private bool Fits(FrameSpan frame) =>
        frame is { StartSecond: >= 0, Seconds: > 0 } && frame.EndSecond <= From(frame.StartSecond)?.EndSecond;
}
