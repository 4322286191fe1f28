using System.IO.Enumeration;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>Finds the frames in a folder and its subfolders.</summary>
internal static class StrainFolder
{
    /// <summary>Archives nest by detector, kind and time. The limit also ends a loop of links.</summary>
    private const int DeepestSubfolder = 4;

    private static readonly string[] Endings = [".gwf", ".hdf5", ".hdf", ".h5"];

    /// <summary>Hidden files are left out, since a writer may keep its drafts in those.</summary>
    private static readonly EnumerationOptions Visible =
        new() { RecurseSubdirectories = true, MaxRecursionDepth = DeepestSubfolder, AttributesToSkip = FileAttributes.Hidden };

    public static string Patterns => string.Join(", ", Endings.Select(ending => $"*{ending}"));

    /// <summary>In no order. A folder that is not there has none.</summary>
    public static List<string> FilesIn(string folder) =>
        List(folder, (ref entry) => !entry.IsDirectory && HasEnding(entry.FileName));

    /// <summary>The detectors that have a subfolder named for them, whether or not it holds a frame yet.</summary>
    public static IEnumerable<string> DetectorsWithFolders(string folder) =>
        List(folder, (ref entry) => entry.IsDirectory).Select(path => Path.GetFileName(path)).Where(Site.Exists);

    /// <summary>Whether a file is named as a frame.</summary>
    public static bool HasEnding(ReadOnlySpan<char> name)
    {
        foreach (string ending in Endings)
        {
            if (name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static List<string> List(string folder, FileSystemEnumerable<string>.FindPredicate isWanted)
    {
        try
        {
            return [.. new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), Visible)
            {
                ShouldIncludePredicate = isWanted,
            }];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }
}
