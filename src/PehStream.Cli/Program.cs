using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using PehStream.Cli.Commands;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Pipeline;

namespace PehStream.Cli;

/// <summary>
/// The <c>pehstream</c> tool: parses the command line, runs a command, and turns its outcome into an exit code.
/// </summary>
internal static class Program
{
    private const int Failed = 1;
    private const int BadInput = 2;

    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(1);

    public static RootCommand Commands() => HelpWithExamples.AddTo(
        new("Emulates and searches gravitational-wave detectors, and estimates how often black holes merge.")
        {
            new RunCommand(),
            new MergeCommand(),
            new SamplesCommand(),
            new InspectCommand(),
            new ExportCommand(),
            new RatesCommand(),
            new FitCommand(),
            new ReportCommand(),
            new EnsembleCommand(),
            new ReproduceCommand(),
        });

    private static async Task<int> Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        ParseResult parsed = Parse(args);

        // The first signal asks the command to stop. A second gets the system's default, which is safe too: the log is whole.
        using var stop = new CancellationTokenSource();
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        bool stopsCleanly = false;
        try
        {
            Usage.Check(parsed);
            stopsCleanly = parsed.CommandResult.Command is IStopsCleanly command && command.StopsCleanly(parsed);
            return await (stopsCleanly ? InvokeAsync(parsed, stop.Token) : InvokeUnlessStoppedAsync(parsed, stop.Token));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            Terminal.Notice(stopsCleanly ? "Stopped." : "error: Stopped before the end. Whatever was written is incomplete.");
            return stopsCleanly ? 0 : Failed;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            Terminal.Notice($"error: {error.Message}");
            return error is InputException ? BadInput : Failed;
        }
        catch (Exception error)
        {
            Terminal.Notice($"error: PehStream failed unexpectedly. Please report this:\n{error}");
            return Failed;
        }
    }

    /// <summary>With no command, the flags are those of <c>run</c>.</summary>
    private static ParseResult Parse(string[] args)
    {
        bool startsWithFlag = args.Length > 0 && args[0].StartsWith("--", StringComparison.Ordinal);
        bool impliesRun = args.Length == 0 || (startsWithFlag && args[0] is not ("--help" or "--version"));
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return Commands().Parse(impliesRun ? ["run", .. args] : args, configuration);
    }

    private static Task<int> InvokeAsync(ParseResult parsed, CancellationToken stop) => parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop);

    /// <summary>After a stop, the command has a moment to tidy up. It may be deep in a fit, or blocked on a pipe.</summary>
    private static async Task<int> InvokeUnlessStoppedAsync(ParseResult parsed, CancellationToken stop)
    {
        Task<int> work = Task.Run(() => InvokeAsync(parsed, stop), CancellationToken.None);
        await work.EndsWithinAsync(Timeout.InfiniteTimeSpan, stop);
        if (!await work.EndsWithinAsync(TidyingTime, CancellationToken.None))
        {
            throw new OperationCanceledException(stop);
        }

        return await work;
    }
}
