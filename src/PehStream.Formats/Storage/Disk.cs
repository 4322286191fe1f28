using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PehStream.Formats.Storage;

/// <summary>Gets data onto the disk, and says so when that fails.</summary>
internal static class Disk
{
    /// <summary>.NET's own flush ignores the errors of fsync on Unix, so the C library is asked directly.</summary>
    /// <exception cref="IOException">The disk did not take the data.</exception>
    public static void Flush(SafeFileHandle file, string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            ThrowIfFailed(Libc.ErrorOf(() => Libc.Fsync(file)), path);
        }

        // Windows has no fsync, and on macOS it stops at the drive's cache.
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    /// <summary>Flushes the names in a folder, if the file system has a way to.</summary>
    public static void FlushFolder(string path)
    {
        // .NET refuses to open a folder, so the handle comes from the C library.
        const int ReadOnly = 0;
        int descriptor = OperatingSystem.IsWindows() ? -1 : Libc.Open(path, ReadOnly);
        if (descriptor < 0)
        {
            return;
        }

        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        FlushIfPossible(folder, path);
    }

    /// <summary>For a handle that was opened only to read, which not every system can flush.</summary>
    public static void FlushIfPossible(SafeFileHandle file, string path)
    {
        int error = OperatingSystem.IsWindows() ? 0 : Libc.ErrorOf(() => Libc.Fsync(file));
        bool hasNoWay =
            error is Libc.InvalidArgument or Libc.BadDescriptor or Libc.ReadOnlyFileSystem || error == Libc.NotSupported;
        ThrowIfFailed(hasNoWay ? 0 : error, path);
    }

    /// <summary>Whether an error means that there is no room. That is no fault of the user's request, and it may pass.</summary>
    public static bool IsFull(Exception error)
    {
        const int WindowsDiskFull = unchecked((int)0x80070070);
        return error is IOException && (error.HResult is Libc.NoSpace or WindowsDiskFull || error.HResult == Libc.QuotaExceeded);
    }

    /// <summary>The room that this user has left beside a folder, or null if the folder is not there.</summary>
    public static long? FreeBytes(string folder)
    {
        try
        {
            return new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static void ThrowIfFailed(int error, string path)
    {
        if (error != 0)
        {
            throw new IOException($"The disk did not take '{path}' (fsync: {Marshal.GetPInvokeErrorMessage(error)}).", error);
        }
    }
}
