using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Selection;

/// <summary>Settles which runs of a selection a catalog is fitted over, and so its live time.</summary>
/// <param name="Function">The selection.</param>
/// <param name="Names">The runs that the user asked for, if any.</param>
internal sealed record RunChoice(SelectionFunction Function, IReadOnlyList<string> Names)
{
    /// <summary>Gaps can make a run's dates this many times as long as its live time. In O1 it was 2.7.</summary>
    private const double MostStretch = 4;

    /// <summary>The given live time is the user's own, if there is one.</summary>
    public (CatalogSelection Selection, LiveTime LiveTime) For(
        IReadOnlyList<CatalogRow> rows, LiveTime? given, List<string> notes)
    {
        ObservingRun[] runs = Names.Count > 0 ? Named() : Spanned(rows);
        if (runs is [{ HasDates: false } undated])
        {
            CatalogRow[] wanted = [.. rows.Where(row => row.IsWanted)];
            LiveTime placed = given is null ? AroundEvents(undated, wanted, notes) : Agreeing(undated, given);
            CatalogRow[] within = [.. rows.Where(row => placed.Contains(row.TimeGps))];
            return (new CatalogSelection(Function, [undated with { Seconds = placed.Seconds }], within), placed);
        }

        // The chance of detection is a mean over the run's own time, gaps and all, so no other time can stand in for that.
        if (given is not null)
        {
            throw new InputException(
                $"The runs of {Function.Name} bring their own live time, and their chance of detection allows for its gaps. "
                    + "Leave out `SegmentFiles`, `DurationSeconds` and `StartGps`, and pick runs with `ObservingRuns`.");
        }

        if (rows.Count > 0 && !rows.Any(row => Function.Runs.Any(run => run.Contains(row.TimeGps))))
        {
            throw NoEventInAnyRun(rows);
        }

        string which = Function.Runs.Count == 1 ? "" : $" for {string.Join(", ", runs.Select(run => run.Name))}";
        bool wasChosenHere = Names.Count == 0 && Function.Runs.Count > 1;
        string how = wasChosenHere ? ", which the catalog spans before any `Conditions`. `ObservingRuns` picks others" : "";
        notes.Add($"The live time is the selection's{which}{how}.");
        var liveTime = new LiveTime(Array.ConvertAll(runs, run => run.Span), runs.Select(run => run.Seconds));
        return (new CatalogSelection(Function, runs, rows), liveTime);
    }

    private ObservingRun[] Named()
    {
        static bool IsNamed(ObservingRun run, string name) => run.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
        if (Names.FirstOrDefault(name => !Function.Runs.Any(run => IsNamed(run, name))) is { } unknown)
        {
            throw new InputException(
                $"`ObservingRuns`: {Function.Name} has no run {Spelling.Quote(unknown)}. "
                    + $"It has {string.Join(", ", Function.Runs.Select(run => run.Name))}.");
        }

        return [.. Function.Runs.Where(run => Names.Any(name => IsNamed(run, name)))];
    }

    /// <summary>A run between two with events counts, though it has none: to drop it for that would raise the rate.</summary>
    private ObservingRun[] Spanned(IReadOnlyList<CatalogRow> rows)
    {
        if (Function.Runs is [var lone])
        {
            return [lone];
        }

        bool IsEmpty(ObservingRun run) => !rows.Any(row => run.Contains(row.TimeGps));
        ObservingRun[] spanned = [.. Function.Runs.SkipWhile(IsEmpty).Reverse().SkipWhile(IsEmpty).Reverse()];
        if (rows.Count == 0)
        {
            throw new InputException("The catalog has no events. For an upper limit, give `ObservingRuns`.");
        }

        return spanned.Length > 0 ? spanned : throw NoEventInAnyRun(rows);
    }

    private InputException NoEventInAnyRun(IReadOnlyList<CatalogRow> rows) => new(
        $"No event lies in a run of {Function.Name}, which are between GPS {Function.Runs[0].Span.StartGps:F0} and "
            + $"{Function.Runs[^1].Span.EndGps:F0}. The first is at GPS {rows.Min(row => row.TimeGps):F0}: check `TimeFormat`.");

    private LiveTime Agreeing(ObservingRun run, LiveTime given) => Math.Abs((given.Seconds / run.Seconds) - 1) > RunDates.Rounding
        ? throw new InputException(
            $"The injections of {Function.Name} were spread over {Durations.Rounded(run.Seconds)}, and the live time that was "
                + $"given is {Durations.Rounded(given.Seconds)}. They must be of the same data.")
        : given;

    /// <summary>Only the records depend on where the run lies.</summary>
    private LiveTime AroundEvents(ObservingRun run, CatalogRow[] rows, List<string> notes)
    {
        if (double.IsNaN(run.Seconds))
        {
            throw new InputException(
                $"{Function.Name} does not say over what time its injections were spread. Add a line such as "
                    + "'# analysis_time_s = 31557600', or give `DurationSeconds` or `SegmentFiles`.");
        }

        double firstGps = rows.Select(row => row.TimeGps).DefaultIfEmpty().Min();
        double eventSeconds = rows.Select(row => row.TimeGps).DefaultIfEmpty().Max() - firstGps;
        if (eventSeconds > MostStretch * run.Seconds)
        {
            throw new InputException(
                $"The events span {Durations.Rounded(eventSeconds)}, and the injections of {Function.Name} only "
                    + $"{Durations.Rounded(run.Seconds)}. Say when that was, with its start_gps and end_gps or `SegmentFiles`.");
        }

        // Events at random times leave one mean spacing free at each end.
        double spacingSeconds = eventSeconds > 0 ? eventSeconds / (rows.Length - 1) : run.Seconds;
        double spanSeconds = Math.Max(run.Seconds, eventSeconds + (2 * spacingSeconds));
        double startGps = firstGps - ((spanSeconds - eventSeconds) / 2);
        notes.Add(
            $"{Function.Name} has no dates, so every event is taken to be from the {Durations.Rounded(run.Seconds)} of its "
                + $"injections. The events span {Durations.Rounded(eventSeconds)}. Give it start_gps and end_gps to place it.");
        return new LiveTime([new Segment(startGps, startGps + spanSeconds)], [run.Seconds]);
    }
}
