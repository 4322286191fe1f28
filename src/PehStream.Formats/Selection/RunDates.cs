using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Selection;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Selection;

/// <summary>Checks the name, the span and the time of a run that a file describes.</summary>
internal static class RunDates
{
    /// <summary>Dates and times are rounded, so two that should be equal may differ by this share.</summary>
    public const double Rounding = 0.01;

    public static ObservingRun Checked(ObservingRun run, string file)
    {
        string where = $"In {file}, the run {Spelling.Quote(run.Name)}";
        if (run.Name.Length == 0 || run.Name.Any(letter => char.IsControl(letter) || letter is ',' or '`'))
        {
            throw new InputException($"{where} needs a name that can be typed in a list, without commas.");
        }

        if (!double.IsNaN(run.Seconds) && !Limits.DurationSeconds.Contains(run.Seconds))
        {
            throw new InputException($"{where} lasts {run.Seconds:G} s. That must be more than 0, and at most 1000 years.");
        }

        if (run.HasDates && !(run.Span.Seconds > 0))
        {
            throw new InputException($"{where} does not end after it starts.");
        }

        if (run.HasDates && double.IsNaN(run.Seconds))
        {
            throw new InputException($"{where} has dates, and no analysis_time_s: the time that the injections covered.");
        }

        return run.Seconds > (1 + Rounding) * run.Span.Seconds
            ? throw new InputException(
                $"{where} observes for {Durations.Rounded(run.Seconds)}, but its dates are {Durations.Rounded(run.Span.Seconds)} "
                    + "apart. Check the units.")
            : run;
    }
}
