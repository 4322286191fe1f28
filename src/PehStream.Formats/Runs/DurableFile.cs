using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PehStream.Formats.Runs;

/// <summary>Writes a small file so that a crash or a power cut leaves either the old one or the new one.</summary>
internal static partial class DurableFile
{
    public static void Replace(string path, ReadOnlySpan<byte> contents)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (SafeFileHandle file = File.OpenHandle(draft, FileMode.Create, FileAccess.Write))
            {
                RandomAccess.Write(file, contents, 0);
                RandomAccess.FlushToDisk(file);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }

        // The new name lives in the folder, and a new folder's name in its parent.
        DirectoryInfo? folder = new FileInfo(path).Directory;
        FlushFolder(folder);
        FlushFolder(folder?.Parent);
    }

    // .NET refuses to open a folder, so the handle comes from the C library.
    private static void FlushFolder(DirectoryInfo? folder)
    {
        const int ReadOnly = 0;
        if (folder is not null && !OperatingSystem.IsWindows() && Open(folder.FullName, ReadOnly) is >= 0 and int descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
