namespace PehStream.Pipeline.Frames;

/// <summary>The time of one frame, in whole seconds from the start of the run.</summary>
internal readonly record struct FrameSpan(long StartSecond, int Seconds)
{
    public long EndSecond => StartSecond + Seconds;
}
