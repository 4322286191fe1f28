using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Win32.SafeHandles;
using PehStream.Formats.Storage;

namespace PehStream.Cli.Output;

/// <summary>Results go to standard output, and everything else to standard error.</summary>
internal static class Terminal
{
    private const int StandardOutput = 1;
    private const int StandardError = 2;

    /// <summary>Where notices go while a progress bar owns the screen.</summary>
    public static Action<string>? NoticeSink { get; set; }

    /// <summary>Whether standard error is a terminal that this process may draw on: a job in the background may not.</summary>
    public static bool HasScreen => !Console.IsErrorRedirected && (OperatingSystem.IsWindows() || !IsInBackground());

    /// <summary>Whether standard output is known to be neither a screen nor a pipe.</summary>
    public static bool OutputIsFile
    {
        get
        {
            using FileStream? output = OperatingSystem.IsWindows() ? null : OpenUnixOutput();
            return Console.IsOutputRedirected && output is { CanSeek: true };
        }
    }

    public static void Notice(string text) => (NoticeSink ?? Console.Error.WriteLine)(FlagNames.In(text));

    public static void Warn(string warning) => Notice($"Warning: {warning}");

    public static void Print(string text)
    {
        using Stream output = OpenOutput();
        output.Write(Encoding.UTF8.GetBytes(text.TrimEnd('\n') + "\n"));
    }

    /// <summary>Prints a result in the form that was asked for.</summary>
    public static void Print(bool asJson, Func<JsonNode> json, Func<string> text) => Print(asJson ? json().ToString() : text());

    /// <summary>The console's own stream hides a closed pipe, which would leave an endless writer running for no one.</summary>
    public static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            FileStream pipe = OpenUnixOutput();
            if (!pipe.CanSeek && Console.IsOutputRedirected)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>A terminal that does not control this process has no foreground to give, and so no background.</summary>
    private static bool IsInBackground() =>
        Libc.ForegroundGroup(StandardError) is >= 0 and int group && group != Libc.ProcessGroup();

    private static FileStream OpenUnixOutput() =>
        new(new SafeFileHandle(StandardOutput, ownsHandle: false), FileAccess.Write, bufferSize: 0);
}
