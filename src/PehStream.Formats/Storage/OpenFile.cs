using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PehStream.Core;

namespace PehStream.Formats.Storage;

/// <summary>
/// A file that stays open for long. On Unix its handle works on after the file is deleted or replaced, and whatever is
/// written then is lost, so this can tell whether the path still leads to it.
/// </summary>
internal sealed class OpenFile(string path, SafeFileHandle handle) : IDisposable
{
    /// <summary>A C library from before 2018 lacks it. There, and beyond Linux, only a file's length tells it apart.</summary>
    private static readonly bool HasStatx =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "statx", out _);

    // The program may change its working directory later.
    private readonly string _fullPath = System.IO.Path.GetFullPath(path);

    public string Path => path;

    public SafeFileHandle Handle => handle;

    public long Length => RandomAccess.GetLength(handle);

    /// <summary>Opens or creates a file under a lock that the system drops when the process dies.</summary>
    /// <returns>Null if another process holds the lock.</returns>
    /// <exception cref="InputException">The file system has no locks.</exception>
    public static OpenFile? TryLock(string path)
    {
        const int WindowsSharingViolation = unchecked((int)0x80070020);
        const int ExclusiveWithoutWaiting = 2 | 4;
        SafeFileHandle file;
        try
        {
            file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException held) when (held.HResult == Libc.WouldBlock || held.HResult == WindowsSharingViolation)
        {
            return null;
        }

        // .NET has asked for the same lock, but carries on without it if the file system refuses.
        int error = OperatingSystem.IsWindows() ? 0 : Libc.ErrorOf(() => Libc.Flock(file, ExclusiveWithoutWaiting));
        if (error == 0)
        {
            return new OpenFile(path, file);
        }

        file.Dispose();
        if (error == Libc.WouldBlock)
        {
            return null;
        }

        throw new InputException(
            $"Cannot lock '{path}' (flock: {Marshal.GetPInvokeErrorMessage(error)}), so nothing would keep out "
                + "a second writer. Use a folder on a local disk, or have locking switched on for this mount.");
    }

    /// <summary>Fills as much of a span as the file has from an offset on, and says how much that was.</summary>
    public int ReadAt(long offset, Span<byte> bytes)
    {
        int filled = 0;
        while (filled < bytes.Length)
        {
            int count = RandomAccess.Read(handle, bytes[filled..], offset + filled);
            if (count == 0)
            {
                break;
            }

            filled += count;
        }

        return filled;
    }

    /// <summary>What has happened to the file, to follow "it", or null if its path still leads to it.</summary>
    public string? Displacement()
    {
        if (!File.Exists(_fullPath))
        {
            return "was deleted or moved";
        }

        return IsAnotherFileAtItsPath() ? "was replaced by another file" : null;
    }

    /// <summary>For a file's only writer, who knows how long it must be.</summary>
    /// <exception cref="IOException">Another program has deleted, replaced, cut or lengthened it.</exception>
    public void ThrowIfDisturbed(long writtenBytes, string remedy)
    {
        string? disturbance = Displacement();
        if (disturbance is null && (Length != writtenBytes || LengthAtItsPath() != writtenBytes))
        {
            disturbance = "was changed by another program";
        }

        if (disturbance is not null)
        {
            throw new IOException($"{path} {disturbance} while this process was using it. {remedy}");
        }
    }

    public void Dispose() => handle.Dispose();

    private long LengthAtItsPath()
    {
        var named = new FileInfo(_fullPath);
        return (named.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? named).Length;
    }

    private bool IsAnotherFileAtItsPath()
    {
        const int OfTheHandle = 0x1000;
        const uint WantsInode = 0x100;
        return HasStatx
            && Libc.Statx(handle, "", OfTheHandle, WantsInode, out Libc.FileStatus open) == 0
            && Libc.Statx(handle, _fullPath, 0, WantsInode, out Libc.FileStatus named) == 0
            && (open.Device, open.Inode) != (named.Device, named.Inode);
    }
}
