using Microsoft.Win32.SafeHandles;

namespace PehStream.Formats.Storage;

/// <summary>Writes a small file so that a crash or a power cut leaves either the old one or the new one.</summary>
internal static class DurableFile
{
    public static void Replace(string path, ReadOnlySpan<byte> contents)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (SafeFileHandle file = File.OpenHandle(draft, FileMode.Create, FileAccess.Write))
            {
                RandomAccess.Write(file, contents, 0);
                Disk.Flush(file, path);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }

        // The new name lives in the folder, and a new folder's name in its parent.
        DirectoryInfo folder = new FileInfo(path).Directory!;
        Disk.FlushFolder(folder.FullName);
        Disk.FlushFolder((folder.Parent ?? folder).FullName);
    }
}
