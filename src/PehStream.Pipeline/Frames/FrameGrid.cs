namespace PehStream.Pipeline.Frames;

/// <summary>The times of a run's frames.</summary>
/// <param name="FrameSeconds">The length of a whole frame.</param>
/// <param name="EndSecond">Where the last frame ends, or <see cref="long.MaxValue"/>.</param>
internal sealed record FrameGrid(int FrameSeconds, long EndSecond)
{
    /// <summary>The last frame of a run may be short, and so may the first of its extension.</summary>
    public FrameSpan? From(long second)
    {
        long endSecond = Math.Min(EndSecond, StartOfFrameAt(second) + FrameSeconds);
        return endSecond > second ? new FrameSpan(second, (int)(endSecond - second)) : null;
    }

    public long StartOfFrameAt(long second) => second - (second % FrameSeconds);

    /// <summary>Whether a frame lies within one of the grid's, as all of this run's do. The run's end may have moved.</summary>
    public bool Fits(FrameSpan frame) =>
        frame is { StartSecond: >= 0, Seconds: > 0 } && frame.EndSecond <= StartOfFrameAt(frame.StartSecond) + FrameSeconds;
}
