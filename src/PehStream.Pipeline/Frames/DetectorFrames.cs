namespace PehStream.Pipeline.Frames;

/// <summary>What makes one detector's frames, and where they go.</summary>
internal sealed record DetectorFrames(FrameMaker Maker, FrameFiles Files)
{
    public void Draft(FrameSpan frame) => FrameFolder.Guard(() => Files.WriteDraft(frame, output => Maker.Write(frame, output)));
}
