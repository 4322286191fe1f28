using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace PehStream.Tests.Docs;

/// <summary>
/// Types a page's commands as its reader would, in a folder that looks like a clone, and with a terminal for each command
/// that goes on running.
/// </summary>
/// <remarks>
/// So that pages can be tried side by side, every port is a free one and /dev/shm is the folder. To save time, Prometheus scrapes
/// every second, the examples in C# are already built, and <c>./run.sh test</c> does nothing.
/// </remarks>
internal sealed class Reader : IDisposable
{
    private const string RunPort = "9464", FitPort = "9465";

    private readonly TempFolder _folder = new();
    private readonly List<ChildProcess> _terminals = [];
    private readonly Dictionary<string, int> _ports = [];
    private readonly Dictionary<string, string> _environment;

    public Reader(IReadOnlyDictionary<string, string>? environment = null)
    {
        _environment = new(environment ?? new Dictionary<string, string>())
        {
            ["PATH"] = $"{_folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin",
            ["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory()),
            ["PEHSTREAM_DATA"] = Repository.Data,
            ["no_proxy"] = "127.0.0.1",
        };
        Directory.CreateDirectory(_folder["bin"]);
        Directory.CreateDirectory(_folder["grafana"]);
        Directory.CreateSymbolicLink(_folder["examples"], Repository.PathOf("examples"));
        File.Copy(Repository.PathOf("grafana/alerts.yml"), _folder["grafana/alerts.yml"]);
        File.CreateSymbolicLink(_folder["bin/python3"], Python.Program);
        File.CreateSymbolicLink(_folder["run.sh"], _folder["bin/pehstream"]);
        _folder.Write("bin/pehstream", $"""
            #!/usr/bin/env bash
            [[ $1 == test ]] && exit
            [[ $* == "" ]] && set -- run
            [[ $1 == run && $* != *--listen* ]] && set -- "$@" --listen "$RUN_ADDRESS"
            [[ $1 == fit && $* == *--follow* ]] && set -- "$@" --listen "$FIT_ADDRESS"
            exec dotnet '{Tool.Assembly}' "$@"

            """);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(_folder["bin/pehstream"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    public async Task FollowAsync(string page)
    {
        Block[] blocks = Manual.BlocksOf(page);
        foreach ((int place, Block block) in blocks.Index())
        {
            string shown = blocks.ElementAtOrDefault(place + 1) is { Language: "output" } output ? output.Text : "";
            if (block.Language == "sh")
            {
                await RunAsync(block.Text, shown);
            }
            else if (block.Language == "bash")
            {
                await LeaveRunningAsync(block.Text, shown);
            }
        }

        Assert.All(_terminals, terminal => Assert.False(terminal.Process.HasExited, terminal.Errors));
    }

    public void Dispose()
    {
        _terminals.ForEach(terminal => terminal.Dispose());
        _folder.Dispose();
    }

    /// <summary>While something else is running, the reader may have to try again until it has got far enough.</summary>
    private async Task RunAsync(string commands, string shown)
    {
        bool asksAnother = _terminals.Count > 0 && !commands.Contains("./run.sh run", StringComparison.Ordinal);
        string printed = "";
        async Task<bool> SucceedsAsync()
        {
            using ChildProcess shell = Start(commands, runAddress: "off");
            shell.Process.StandardInput.Close();

            // Some pages search 120 days, on a core that they share with the slowest tests.
            Outcome outcome = await shell.WaitAsync(3 * Wait.Deadline);
            printed = outcome.Output + outcome.Errors;
            return outcome.ExitCode == 0 && Manual.Shows(WithOurPorts(shown), outcome.Output);
        }

        long started = Stopwatch.GetTimestamp();
        while (!await SucceedsAsync())
        {
            bool mayTryAgain = asksAnother && Stopwatch.GetElapsedTime(started) < Wait.Deadline;
            Assert.True(mayTryAgain, $"{commands}should print\n{shown}but gave\n{printed}");
            await Task.Delay(TimeSpan.FromMilliseconds(200));
        }
    }

    private async Task LeaveRunningAsync(string commands, string shown)
    {
        // The page's default ports are those of its latest run and its latest fitter.
        if (commands.Contains("./run.sh ", StringComparison.Ordinal) && !commands.Contains("--listen", StringComparison.Ordinal))
        {
            _ports.Remove(commands.Contains("./run.sh fit", StringComparison.Ordinal) ? FitPort : RunPort);
        }

        ChildProcess terminal = Start(commands, WithOurPorts($"127.0.0.1:{RunPort}"));
        _terminals.Add(terminal);
        await Wait.UntilAsync(() => terminal.Process.HasExited
            || terminal.Output.Length > 0
            || Regex.IsMatch(terminal.Errors, @"http://.*\n|Server is ready"));
        Assert.True(Manual.Shows(WithOurPorts(shown), terminal.Errors), terminal.Errors);
        if (commands.Contains("./run.sh run", StringComparison.Ordinal))
        {
            string url = await terminal.UrlAsync();
            await Wait.UntilAsync(async () => (string?)(await Web.JsonAsync($"{url}/status"))["state"] != "starting");
        }
    }

    private ChildProcess Start(string commands, string runAddress)
    {
        string script = Regex.Replace(
            WithOurPorts(commands).Replace("/dev/shm/", ""),
            @"dotnet run --project examples/(\w+)( --)?",
            $"dotnet '{AppContext.BaseDirectory}'$1.dll");
        _folder.Write("grafana/prometheus.yml", WithOurPorts(Manual.Read("grafana/prometheus.yml")).Replace("15s", "1s"));
        Dictionary<string, string> environment = new(_environment)
        {
            ["RUN_ADDRESS"] = runAddress,
            ["FIT_ADDRESS"] = WithOurPorts($"127.0.0.1:{FitPort}"),
        };
        return new ChildProcess("bash", ["-e", "-o", "pipefail", "-c", script], environment, _folder.Path);
    }

    private string WithOurPorts(string text) => Regex.Replace(text, @"(?<=[: ])(946\d|4222|9090)\b", port =>
    {
        _ports.TryAdd(port.Value, Web.FreePort());
        return $"{_ports[port.Value]}";
    });
}
