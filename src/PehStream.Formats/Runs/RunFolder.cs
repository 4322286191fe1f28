using System.Text;
using PehStream.Core;
using PehStream.Formats.Storage;
using PehStream.Formats.Text;

namespace PehStream.Formats.Runs;

/// <summary>The files of one run.</summary>
internal sealed record RunFolder(string Path)
{
    public string DescriptionPath => System.IO.Path.Combine(Path, "run.json");

    public string LogPath => System.IO.Path.Combine(Path, "log.peh");

    public string BankPath => System.IO.Path.Combine(Path, "bank.hdf");

    public bool HoldsRun => File.Exists(DescriptionPath);

    public RunDescription ReadDescription()
    {
        if (!HoldsRun)
        {
            throw new InputException($"'{Path}' holds no run: it has no run.json. Give the folder that a run wrote.");
        }

        return RunDescription.Parse(TextFile.Read(DescriptionPath, RunDescription.MaxMegabytes), DescriptionPath);
    }

    public void WriteDescription(RunDescription description) =>
        DurableFile.Replace(DescriptionPath, Encoding.UTF8.GetBytes(description.ToJson() + "\n"));

    /// <summary>Creates the folder and takes its writer's lock, which the system drops when the process dies.</summary>
    public OpenFile Lock()
    {
        try
        {
            Directory.CreateDirectory(Path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException && !Disk.IsFull(error))
        {
            throw new InputException($"Cannot make the folder '{Path}': {error.Message} Choose another `Folder`.", error);
        }

        return OpenFile.TryLock(System.IO.Path.Combine(Path, "writer.lock"))
            ?? throw new InputException(
                $"Another process is writing the run in '{Path}'. Stop it first, or choose another `Folder`.");
    }
}
