using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using PehStream.Cli;

namespace PehStream.Tests.Cli;

/// <summary>What the tool tells a person who is new to it, or is waiting for it.</summary>
public sealed class GuidanceTests : IDisposable
{
    private const string HideCursor = "\e[?25l";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_help_of_every_command_ends_with_examples_that_are_sound()
    {
        static IEnumerable<string> WordsUnder(Command command, string words) =>
            command.Subcommands.SelectMany(each => WordsUnder(each, $"{words} {each.Name}")).Prepend(words);

        Assert.All(WordsUnder(Program.Commands(), ""), words =>
        {
            using var help = new StringWriter();
            Program.Commands().Parse($"{words} --help").Invoke(new InvocationConfiguration { Output = help });
            string[] examples =
                [.. Regex.Matches(help.ToString().Split("Examples:")[1], "(?m)^    .*").Select(line => line.Value)];

            Assert.NotEmpty(examples);
            Assert.All(examples, line =>
            {
                Assert.StartsWith($"    pehstream{words} ", line);
                string[] arguments = [.. CommandLineParser.SplitCommandLine(line.Split(" > ")[0]).Skip(1)];
                Assert.Empty(Program.Commands().Parse(arguments).Errors);
            });
        });
    }

    [FactNeeding(Need.Python)]
    public async Task A_long_step_shows_on_a_terminal_and_gives_the_cursor_back_when_it_is_stopped()
    {
        const string ControlC = "\u0003", ShowCursor = "\e[?25h";
        Directory.CreateDirectory(_folder["frames"]);
        using ChildProcess terminal = InTerminal("exec dotnet \"$0\" run --input frames --follow --listen off");

        await Wait.UntilAsync(() => terminal.Output.Contains("Opening the input (", StringComparison.Ordinal));
        await terminal.Process.StandardInput.WriteAsync(ControlC);
        string screen = (await terminal.WaitAsync()).Output;

        Assert.Contains(HideCursor, screen);
        Assert.Contains(ShowCursor, screen[screen.LastIndexOf(HideCursor, StringComparison.Ordinal)..]);
        Assert.EndsWith("Stopped.", screen.TrimEnd());
    }

    [FactNeeding(Need.Python)]
    public async Task A_job_in_the_background_does_not_draw_over_the_terminal()
    {
        using ChildProcess terminal =
            InTerminal("set -m; dotnet \"$0\" run --duration 4s --speed 2 --listen off --no-fit & wait");

        string screen = (await terminal.WaitAsync()).Output;

        Assert.Contains("Done.", screen);
        Assert.DoesNotContain(HideCursor, screen);
    }

    /// <summary>
    /// Runs a script, in which $0 is the tool's assembly, on a real pseudo-terminal. Tests that a script started in the
    /// background would otherwise hand on its deafness to Ctrl-C.
    /// </summary>
    private ChildProcess InTerminal(string script) => new(
        Python.Program,
        [
            "-c", "import pty, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); pty.spawn(sys.argv[1:])",
            "bash", "-c", script, Tool.Assembly,
        ],
        new Dictionary<string, string> { ["TERM"] = "xterm" },
        _folder.Path);
}
