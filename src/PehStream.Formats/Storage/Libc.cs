using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PehStream.Formats.Storage;

/// <summary>The system calls that .NET lacks, or whose errors it hides. Each returns -1 when it fails.</summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const int BadDescriptor = 9;
    public const int InvalidArgument = 22;
    public const int NoSpace = 28;
    public const int ReadOnlyFileSystem = 30;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    public static int QuotaExceeded => OperatingSystem.IsLinux() ? 122 : 69;

    /// <summary>Makes a call, again if a signal interrupts it, and gives its error number, or 0 if it worked.</summary>
    public static int ErrorOf(Func<int> call)
    {
        while (call() < 0)
        {
            int error = Marshal.GetLastPInvokeError();
            if (error != Interrupted)
            {
                return error;
            }
        }

        return 0;
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Fsync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "getpgrp")]
    public static partial int ProcessGroup();

    [LibraryImport("libc", EntryPoint = "tcgetpgrp")]
    public static partial int ForegroundGroup(int terminal);

    /// <summary>Linux only. Unlike that of stat, its result has one layout on every processor.</summary>
    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Statx(SafeFileHandle from, string path, int flags, uint wanted, out FileStatus status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public readonly struct FileStatus
    {
        [FieldOffset(32)]
        public readonly ulong Inode;

        [FieldOffset(136)]
        public readonly ulong Device;
    }
}
