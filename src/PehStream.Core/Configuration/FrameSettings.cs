namespace PehStream.Core.Configuration;

/// <summary>How a run writes its strain as frames.</summary>
/// <param name="Folder">A full path. Each detector gets a folder in it.</param>
internal sealed record FrameSettings(string Folder)
{
    /// <summary>Five minutes of the usual frames, which is about what LIGO's own streams keep.</summary>
    public const int KeptWithoutEnd = 300;

    public FrameFormat Format { get; init; }

    public int Seconds { get; init; } = 1;

    /// <summary>How many frames of each detector to keep, if the user has said.</summary>
    public int? Kept { get; init; }
}
