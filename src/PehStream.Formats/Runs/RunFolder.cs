using System.Text;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Runs;

/// <summary>The files of one run.</summary>
internal sealed record RunFolder(string Path)
{
    public string DescriptionPath => System.IO.Path.Combine(Path, "run.json");

    public string LogPath => System.IO.Path.Combine(Path, "log.peh");

    public bool HoldsRun => File.Exists(DescriptionPath);

    public RunDescription ReadDescription() => HoldsRun
        ? RunDescription.Parse(TextFile.Read(DescriptionPath, maxMegabytes: 16), DescriptionPath)
        : throw new InputException($"'{Path}' holds no run: it has no run.json. Give the folder that 'run' printed.");

    public void WriteDescription(RunDescription description) =>
        DurableFile.Replace(DescriptionPath, Encoding.UTF8.GetBytes(description.ToJson() + "\n"));

    /// <summary>Creates the folder and takes its writer's lock, which the system drops when the process dies.</summary>
    public IDisposable Lock()
    {
        try
        {
            Directory.CreateDirectory(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot make the folder '{Path}': {error.Message} Choose another --out.", error);
        }

        try
        {
            return File.OpenHandle(
                System.IO.Path.Combine(Path, "writer.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (IsHeldElsewhere(error))
        {
            throw new InputException(
                $"Another process is writing the run in '{Path}'. Stop it first, or choose another --out.", error);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeldElsewhere(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
