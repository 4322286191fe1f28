using System.Text;
using PehStream.Core;
using PehStream.Formats.Strain;

namespace PehStream.Formats.Storage;

/// <summary>Writes users' output files so that a failure leaves what was there before, and a slip cannot destroy a run.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path that names one of the inputs, or a file of a run.</summary>
    public static string Checked(string path, params IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"The output '{path}' must be a file, not a folder.");
        }

        static string Resolved(string name) =>
            (File.Exists(name) ? File.ResolveLinkTarget(name, returnFinalTarget: true)?.FullName : null)
            ?? Path.GetFullPath(name);
        bool isRunFile = Path.GetFileName(Resolved(path)) is "log.peh" or "run.json" or "writer.lock" && File.Exists(path);
        return isRunFile || inputs.Any(input => File.Exists(input) && Resolved(input) == Resolved(path))
            ? throw new InputException($"Writing '{path}' would destroy an input or a run. Choose another name.")
            : path;
    }

    public static Task WriteTextAsync(string path, string text) =>
        WriteAsync(path, inPlace: false, output => output.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask());

    /// <summary>Writes a draft and then renames it, unless the file must grow in view or is a pipe, a link or a device.</summary>
    public static async Task WriteAsync(string path, bool inPlace, Func<Stream, Task> write)
    {
        inPlace |= InputFiles.IsPipe(path) || new FileInfo(path).LinkTarget is not null;
        string draft = inPlace ? path : $"{path}.{Environment.ProcessId}.tmp";
        FileStream output = Create(draft, path);
        try
        {
            await using (output)
            {
                await write(output);
                if (!inPlace)
                {
                    Disk.Flush(output.SafeFileHandle, path);
                }
            }

            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch when (!inPlace)
        {
            File.Delete(draft);
            throw;
        }
    }

    private static FileStream Create(string draft, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(draft))!);
            return new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !Disk.IsFull(error))
        {
            throw new InputException($"Cannot write '{path}': {error.Message} Choose another `outputPath`.", error);
        }
    }
}
