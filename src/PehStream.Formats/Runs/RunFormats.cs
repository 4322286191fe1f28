using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Runs;

/// <summary>
/// The formats of a run's folder. A run keeps the one that it was begun in, so a released format and its codec never change.
/// </summary>
internal static class RunFormats
{
    public const int First = 1;

    /// <summary>It also holds a network, a bank, emulated strain, injections into strain, frames, and a share.</summary>
    public const int Newest = 2;

    public static bool IsKnown(int version) => version is >= First and <= Newest;

    /// <summary>The oldest format that holds a run, so that as many versions as possible can read it.</summary>
    public static int ForNew(Settings settings)
    {
        bool hasNewParts = settings.Input.Follows || settings.Input.Injections.Length > 0 || settings.Frames is not null;
        hasNewParts |= settings.Share is not null;
        return settings.IsNetwork || hasNewParts || StrainKeys.AreUsedBy(settings) || BankKeys.AreUsedBy(settings) ? 2 : 1;
    }

    public static ILogCodec CodecOf(int version, Settings settings) => (version, settings.IsNetwork) switch
    {
        (1 or 2, false) => new OneDetectorCodec(version, settings),
        (2, true) => new NetworkCodec(version, settings),
        _ => throw new InputException(
            $"run.json has format {version} and {settings.Detectors.Count} detectors, which do not go together. "
                + "Restore it from a copy."),
    };
}
