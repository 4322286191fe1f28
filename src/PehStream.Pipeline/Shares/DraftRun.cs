using PehStream.Core;
using PehStream.Formats.Runs;
using PehStream.Formats.Storage;

namespace PehStream.Pipeline.Shares;

/// <summary>A run that is written in a hidden folder beside its own, and takes its name only once it is whole.</summary>
internal sealed class DraftRun : IDisposable
{
    private readonly string _path;
    private readonly OpenFile _lock;
    private bool _isRenamed;

    /// <summary>The draft's name is fixed, so it takes the place of one that a killed process left.</summary>
    public DraftRun(string path)
    {
        _path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        Folder = new RunFolder(Path.Combine(Path.GetDirectoryName(_path)!, $".{Path.GetFileName(_path)}.draft"));
        try
        {
            _lock = Folder.Lock();
        }
        catch (InputException error)
        {
            // A merge has no such option.
            throw new InputException(error.Message.Replace("`Folder`", "folder", StringComparison.Ordinal), error);
        }
    }

    public RunFolder Folder { get; }

    public static void ThrowIfTaken(string path)
    {
        if (path.Length == 0)
        {
            throw new InputException("The merged run's folder has no name. Give one.");
        }

        if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
        {
            throw new InputException(
                $"'{path}' already exists, and is no empty folder. Name a new folder for the merged run, and then the shards.");
        }
    }

    public void Publish()
    {
        UnlockOnWindows();
        ThrowIfTaken(_path);
        if (Directory.Exists(_path))
        {
            FillEmptyFolder();
            return;
        }

        Directory.Move(Folder.Path, _path);
        _isRenamed = true;
        Disk.FlushFolder(Path.GetDirectoryName(_path)!);
    }

    public void Dispose()
    {
        if (!_isRenamed)
        {
            UnlockOnWindows();
            Directory.Delete(Folder.Path, recursive: true);
        }

        _lock.Dispose();
    }

    /// <summary>It may be a link or a mount, so it must stay. It holds a run only once it has the description.</summary>
    private void FillEmptyFolder()
    {
        foreach (string file in new[] { Folder.LogPath, Folder.BankPath, Folder.DescriptionPath }.Where(File.Exists))
        {
            File.Move(file, Path.Combine(_path, Path.GetFileName(file)));
        }

        Disk.FlushFolder(_path);
    }

    /// <summary>It neither moves nor deletes a folder with an open file in it.</summary>
    private void UnlockOnWindows()
    {
        if (OperatingSystem.IsWindows())
        {
            _lock.Dispose();
        }
    }
}
