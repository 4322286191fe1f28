using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Rules for the files of a run that do not say themselves when they start.</summary>
internal static class UnplacedFiles
{
    private const string NameRemedy = "put each file's start and length in its name, as in H-H1_STRAIN-1126259446-32.npy";

    /// <summary>Refuses files whose places among the others would be a guess.</summary>
    public static void ThrowIfAmbiguous(IReadOnlyList<StrainStretch> stretches)
    {
        StrainStretch[] unplaced =
        [
            .. stretches.Where(each => each.StartSource is StartSource.User or StartSource.None)
                .DistinctBy(each => (each.Path, each.Series)),
        ];
        bool anyHasGps = stretches.Any(each => each.StartSource != StartSource.None);
        if (anyHasGps && Array.Find(unplaced, each => each.StartSource == StartSource.None) is { } lost)
        {
            throw new InputException($"{lost.Path} has no GPS time, and other files do. Give `StartGps`, or {NameRemedy}.");
        }

        if (unplaced.GroupBy(each => each.Header.Ifo).FirstOrDefault(files => files.Count() > 1)?.ToArray() is { } same)
        {
            throw new InputException(
                $"{same[0].Path} and {same[1].Path} have no GPS times, and nothing says that they are of different detectors. "
                    + $"Join them into one file, or put the detectors in their names, or {NameRemedy}.");
        }

        if (Array.Find(unplaced, each => each.FirstTimeInFile != unplaced[0].FirstTimeInFile) is { } other)
        {
            throw new InputException(
                $"The times of {unplaced[0].Path} start at {unplaced[0].FirstTimeInFile}, and those of {other.Path} at "
                    + $"{other.FirstTimeInFile}, so one start cannot place both. Write GPS times, or {NameRemedy}.");
        }
    }

    /// <summary>What the user should know of starts that were not given.</summary>
    public static string? NoticeOf(IEnumerable<StrainStretch> stretches) =>
        stretches.FirstOrDefault(each => each.StartSource is StartSource.None or StartSource.FileName) switch
        {
            null => null,
            { StartSource: StartSource.FileName } named =>
                $"{named.Path} has no GPS times, so its start is taken from its name: GPS {named.Header.StartGps}.",
            var lost =>
                $"Warning: {lost.Path} does not say when it starts, so its first sample is put at GPS {lost.Header.StartGps}. "
                    + "For true times, give `StartGps`.",
        };
}
