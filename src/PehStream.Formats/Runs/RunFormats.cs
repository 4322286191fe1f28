namespace PehStream.Formats.Runs;

/// <summary>
/// The formats of a run's folder. A run keeps the one that it was begun in, so a released format and its codec never change.
/// </summary>
internal static class RunFormats
{
    public const int First = 1;

    /// <summary>The format of a new run.</summary>
    public const int Newest = 1;

    public static bool IsKnown(int version) => version is >= First and <= Newest;

    public static ILogCodec CodecOf(int version) => version switch
    {
        1 => new OneDetectorCodec(version),
        _ => throw new ArgumentOutOfRangeException(nameof(version), version, "There is no codec for this format."),
    };
}
