using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>Divides a table's injections into runs, each with its dates, its time and the number that were drawn.</summary>
/// <param name="sheet">The table.</param>
/// <param name="makeSet">It gets a run's found rows, and how many were drawn for that run.</param>
internal sealed class InjectionRuns(Sheet sheet, Func<IEnumerable<int>, double, InjectionSet> makeSet)
{
    private const string LoneName = "all";

    /// <summary>A pause in the injections is a break between runs if it is both this long and this many mean spacings.</summary>
    private const double BreakSeconds = 14 * SampleClock.SecondsPerDay;
    private const double BreakSpacings = 30;

    /// <summary>An event this many mean spacings beyond the found injections is hardly of their run.</summary>
    private const double EdgeSpacings = 5;

    private static readonly Limits Count = new(1, 1e15);
    private static readonly Limits Years = new(1e-9, 1000);

    private readonly string? _runColumn = sheet.Find("run", "observing_run");

    public ObservingRun[] Of(int[] found)
    {
        string[]? names = _runColumn is null ? null : sheet.Texts(_runColumn);
        IGrouping<string, int>[] groups = [.. Enumerable.Range(0, sheet.RowCount).GroupBy(row => names?[row] ?? LoneName)];
        return [.. groups.SelectMany(group => RunsOf(group.Key, [.. group], [.. group.Intersect(found)], groups.Length > 1))];
    }

    private IEnumerable<ObservingRun> RunsOf(string name, int[] rows, int[] found, bool isOneOfSeveral)
    {
        double? Figure(Limits limits, params string[] keys) => FigureOf(rows, isOneOfSeveral, limits, keys);
        double generated = Figure(Count, "total_generated") ?? throw new InputException(
            $"{sheet.Name} does not say how many injections were drawn, found or not. "
                + "Add a line such as '# total_generated = 100000', or a column of that name.");
        CheckCounts(name, rows.Length, found.Length, generated);

        double seconds = Figure(Limits.DurationSeconds, "analysis_time_s", "total_analysis_time")
            ?? (Figure(Years, "analysis_time_years", "years") * SampleClock.SecondsPerYear)
            ?? double.NaN;
        Segment? span = (Figure(Limits.TimeGps, "start_gps", "gps_start"), Figure(Limits.TimeGps, "end_gps", "gps_end")) switch
        {
            ({ } startGps, { } endGps) => new Segment(startGps, endGps),
            (null, null) => null,
            _ => throw new InputException($"{sheet.Name} needs both start_gps and end_gps, or neither."),
        };

        string? timeColumn = sheet.Find("gps_time", "time_geocenter", "geocent_time", "gps");
        IEnumerable<ObservingRun> runs = span is null && timeColumn is not null && found.Length > 1 && !double.IsNaN(seconds)
            ? Stretches(name, sheet.Checked(timeColumn, found, Limits.TimeGps), found, seconds, generated)
            : [new ObservingRun(name, span ?? ObservingRun.AnyTime, seconds, makeSet(found, generated))];
        return runs.Select(run => RunDates.Checked(run, sheet.Name));
    }

    /// <summary>
    /// A set may span several runs without naming them. Each stretch gets the same share of the time as of the draws, so its
    /// volume-time is that of its own injections whatever that share is.
    /// </summary>
    private IEnumerable<ObservingRun> Stretches(string name, double[] timesGps, int[] found, double seconds, double generated)
    {
        int[] inOrder = [.. found.OrderBy(row => timesGps[row])];
        double spacingSeconds = (timesGps[inOrder[^1]] - timesGps[inOrder[0]]) / (inOrder.Length - 1);
        double breakSeconds = Math.Max(BreakSeconds, BreakSpacings * spacingSeconds);
        List<List<int>> parts = [];
        foreach (int row in inOrder)
        {
            if (parts.Count == 0 || timesGps[row] - timesGps[parts[^1][^1]] > breakSeconds)
            {
                parts.Add([]);
            }

            parts[^1].Add(row);
        }

        double edgeSeconds = EdgeSpacings * spacingSeconds;
        List<Segment> spans =
            parts.ConvertAll(part => new Segment(timesGps[part[0]] - edgeSeconds, timesGps[part[^1]] + edgeSeconds));
        double spannedSeconds = spans.Sum(span => span.Seconds);
        string NameOf(int index) => parts.Count == 1 ? name : $"{(name == LoneName ? "part" : name + "-")}{index + 1}";
        return spans.Select((span, index) =>
        {
            double share = span.Seconds / spannedSeconds;
            return new ObservingRun(NameOf(index), span, share * seconds, makeSet(parts[index], share * generated));
        });
    }

    private void CheckCounts(string name, int rows, int found, double generated)
    {
        string where = _runColumn is null ? sheet.Name : $"The run {Spelling.Quote(name)} of {sheet.Name}";
        if (found == 0)
        {
            throw new InputException($"{where} has no found injection, so its volume-time is unknown.");
        }

        if (rows > generated)
        {
            throw new InputException($"{where} has {rows:N0} injections, more than its total_generated of {generated:N0}.");
        }

        if (found == generated)
        {
            throw new InputException(
                $"{where} has every injection as found. Mark the missed ones with a column found or far, or leave them out, "
                    + "and count them in total_generated.");
        }
    }

    /// <summary>From a column that is the same in all of a run's rows, or else as the file states it.</summary>
    private double? FigureOf(int[] rows, bool isOneOfSeveral, Limits limits, string[] keys)
    {
        if (sheet.Find(keys) is { } column)
        {
            double[] values = sheet.Checked(column, rows, limits);
            foreach (int row in rows.Where(row => values[row] != values[rows[0]]))
            {
                throw sheet.Error(row, $"{Spelling.Quote(column)} changes within one run. Name each run in a column run.");
            }

            return values[rows[0]];
        }

        return sheet.Stated(keys) switch
        {
            null => null,
            _ when isOneOfSeveral => throw new InputException($"{sheet.Name} has several runs, so give {keys[0]} as a column."),
            { } value when limits.Contains(value) => value,
            var value => throw new InputException(
                $"In {sheet.Name}, {keys[0]} is {value:G}. It must be from {limits.Min:G} to {limits.Max:G}."),
        };
    }
}
