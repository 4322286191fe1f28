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

        string resolved = Resolved(path);
        bool hasNameOfRunFile = Path.GetFileName(resolved) is "log.peh" or "run.json" or "writer.lock";
        bool isRunFile = hasNameOfRunFile && File.Exists(path);
        if (isRunFile || inputs.Any(input => File.Exists(input) && Resolved(input) == resolved))
        {
            throw new InputException($"Writing '{path}' would destroy an input or a run. Choose another name.");
        }

        return path;
    }

    public static Task WriteTextAsync(string path, string text) =>
        WriteAsync(path, inPlace: false, output => output.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask());

    /// <summary>Writes a draft and then renames it, unless the file must grow in view or is a pipe, a link or a device.</summary>
    public static async Task WriteAsync(string path, bool inPlace, Func<Stream, Task> write)
    {
        bool isSpecial = InputFiles.IsPipe(path) || new FileInfo(path).LinkTarget is not null;
        if (inPlace || isSpecial)
        {
            await using FileStream output = Create(path, path);
            await write(output);
        }
        else
        {
            await WriteThroughDraftAsync(path, write);
        }
    }

    private static async Task WriteThroughDraftAsync(string path, Func<Stream, Task> write)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        FileStream output = Create(draft, path);
        try
        {
            await using (output)
            {
                await write(output);
                Disk.Flush(output.SafeFileHandle, path);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>The full path, with any link followed to its end.</summary>
    private static string Resolved(string path)
    {
        FileSystemInfo? target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return target?.FullName ?? Path.GetFullPath(path);
    }

    private static FileStream Create(string draft, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(draft))!);
            return new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is (IOException or UnauthorizedAccessException) && !Disk.IsFull(error))
        {
            throw new InputException($"Cannot write '{path}': {error.Message} Choose another `outputPath`.", error);
        }
    }
}
