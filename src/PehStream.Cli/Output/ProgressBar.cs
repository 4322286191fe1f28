using PehStream.Pipeline;
using Spectre.Console;

namespace PehStream.Cli.Output;

/// <summary>Shows how far a task has come: as a bar on a terminal, and in a log as lines that grow rarer.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RarestLine = TimeSpan.FromHours(1);

    /// <summary>Waits for a task. The fraction is null if there is no end to measure against.</summary>
    public static async Task ShowAsync(Task work, Func<(double? Fraction, string Text)> read)
    {
        await (Terminal.HasScreen ? DrawAsync(work, read) : WriteLinesAsync(work, read));
        await work;
    }

    private static async Task WriteLinesAsync(Task work, Func<(double? Fraction, string Text)> read)
    {
        const int Width = 20;
        TimeSpan wait = TimeSpan.FromSeconds(1);
        while (!await work.EndsWithinAsync(wait))
        {
            (double? fraction, string text) = read();
            if (fraction is { } done)
            {
                string bar = new string('#', (int)(Width * done)).PadRight(Width);
                text = $"[{bar}] {100 * done,3:F0}%  {text}";
            }

            Terminal.Notice(text);
            wait = 2 * wait < RarestLine ? 2 * wait : RarestLine;
        }
    }

    private static async Task DrawAsync(Task work, Func<(double? Fraction, string Text)> read)
    {
        // This is a terminal, whatever the variables of a build service say.
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });

        // The spinner turns while the bar stands still, as it does for seconds over each batch of strain.
        ProgressColumn[] columns = read().Fraction is null
            ? [new SpinnerColumn(), new TaskDescriptionColumn()]
            : [new SpinnerColumn(), new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn()];
        Terminal.NoticeSink = console.WriteLine;
        try
        {
            await console.Progress().AutoRefresh(false).AutoClear(true).Columns(columns).StartAsync(async context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                while (!await work.EndsWithinAsync(Refresh))
                {
                    (double? fraction, string text) = read();
                    bar.Value = fraction ?? 0;
                    bar.Description = text.EscapeMarkup();
                    context.Refresh();
                }
            });
        }
        finally
        {
            Terminal.NoticeSink = null;
        }
    }
}
