using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace PehStream.TestSupport;

public sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;
}

/// <summary>Linux's numbers.</summary>
public enum Signal
{
    None = 0,
    Interrupt = 2,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A real process whose output is gathered, and which never outlives its test.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly StringBuilder _output = new(), _errors = new();
    private readonly Task _gathering;

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null)
    {
        var start = new ProcessStartInfo(Needs.Find(program) ?? program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Path.GetTempPath(),
        };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        _gathering = Task.WhenAll(GatherAsync(Process.StandardOutput, _output), GatherAsync(Process.StandardError, _errors));
    }

    public Process Process { get; }

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    public static async Task<Outcome> RunAsync(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null)
    {
        using var child = new ChildProcess(program, arguments, environment, folder);
        child.Process.StandardInput.Close();
        return await child.WaitAsync();
    }

    public void Send(Signal signal) => _ = SendSignal(Process.Id, (int)signal);

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public async Task<Outcome> WaitAsync(TimeSpan? deadline = null)
    {
        try
        {
            await Task.WhenAll(Process.WaitForExitAsync(), _gathering).WaitAsync(deadline ?? Wait.Deadline);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"{string.Join(' ', Process.StartInfo.ArgumentList)} did not end:\n{Errors}");
        }

        return new Outcome(Process.ExitCode, Output, Errors);
    }

    public async Task<Outcome> SucceedAsync(TimeSpan? deadline = null) =>
        await WaitAsync(deadline) is { ExitCode: 0 } outcome
            ? outcome
            : throw new InvalidOperationException($"Exit code {Process.ExitCode}:\n{Errors}");

    public void Dispose()
    {
        if (!Process.HasExited)
        {
            Process.Kill(entireProcessTree: true);
            Process.WaitForExit();
        }

        Process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private static async Task GatherAsync(StreamReader reader, StringBuilder text)
    {
        char[] buffer = new char[1 << 14];
        while (await reader.ReadAsync(buffer) is > 0 and int count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }
}
