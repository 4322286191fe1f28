namespace PehStream.Pipeline.Frames;

/// <summary>What makes one detector's frames, and where they go.</summary>
internal sealed record DetectorFrames(FrameMaker Maker, FrameFiles Files)
{
    public void Draft(FrameSpan frame) => FrameFolder.Guard(() => Files.WriteDraft(frame, output => Maker.Write(frame, output)));

    /// <summary>
    /// Whether the file with a frame's name is this run's. Another run can have the same names, and a frame holds no id, so
    /// that its bytes depend on the settings alone. The frame is therefore made again and compared.
    /// </summary>
    public bool Wrote(FrameSpan frame)
    {
        using var made = new MemoryStream();
        Maker.Write(frame, made);
        return Files.Holds(frame, made.GetBuffer().AsSpan(0, (int)made.Length));
    }
}
