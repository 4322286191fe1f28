using MathNet.Numerics.Distributions;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>A row as the search for duplicates sees it.</summary>
/// <param name="Row">Its index in the table.</param>
/// <param name="TimeGps">Its event's time.</param>
/// <param name="Name">Empty if it has none.</param>
/// <param name="Size">Its distance or brightness.</param>
/// <param name="Merit">Of the rows of one event, that with the most is kept, and of equals the last.</param>
internal readonly record struct Sighting(int Row, double TimeGps, string Name, double Size, double Merit);

/// <summary>
/// Finds the rows that are one event: from two releases, from two detectors, or the parts of one burst. Events come at random
/// times, so rows are joined only if chance would hardly ever bring them so close.
/// </summary>
internal sealed class Duplicates(InputTable table, IEnumerable<Sighting> rows, double stepSeconds, Doubts doubts)
{
    /// <summary>BATSE gave one name to all the bursts of a day, which are far more than this apart.</summary>
    private const double SameNameSeconds = 100;

    /// <summary>With more rows to a name than this, the names are those of repeating sources.</summary>
    private const int MostRowsPerName = 10;

    /// <summary>Close pairs must be this many times as common as by chance.</summary>
    private const double LeastOdds = 100;

    /// <summary>Releases differ by a rounding to whole seconds at most. A dense table allows only the shorter windows.</summary>
    private static readonly double[] WindowsSeconds = [2, 0.2, 0.02];

    private static readonly double[] ClusterWindowsSeconds = [0.01, 0.1, 1, 10, 100, 1000];

    private readonly Sighting[] _sorted = [.. rows.OrderBy(row => row.TimeGps)];

    /// <summary>The rows to drop.</summary>
    /// <param name="givenSeconds">The user's own window, which replaces every test. With 0, no rows are joined.</param>
    /// <param name="keptRow">Which row of an event is kept, for a message.</param>
    public HashSet<int> Find(double? givenSeconds, string keptRow)
    {
        List<List<Sighting>> events = givenSeconds switch
        {
            0 => [],
            not null => Group(givenSeconds.Value, joinsNames: false),
            null => Group(WindowsSeconds.FirstOrDefault(IsBeyondChance, -1), joinsNames: NamesAreOfEvents()),
        };
        HashSet<int> dropped =
            [.. events.SelectMany(each => each.OrderByDescending(row => (row.Merit, row.Row)).Skip(1)).Select(row => row.Row)];
        if (events is [[var first, var second, ..], ..])
        {
            (givenSeconds is null ? doubts.Warnings : doubts.Notes).Add(
                $"{dropped.Count:N0} row(s) are dropped as duplicates: one event in two releases, or the parts of one burst. "
                    + $"The first pair is {table.PlaceOf(first.Row)} and {table.PlaceOf(second.Row)}, "
                    + $"{second.TimeGps - first.TimeGps:0.###} s apart. The {keptRow} of each event is kept. "
                    + "`DuplicateSeconds` sets how close they are, and 0 keeps them all.");
        }

        if (givenSeconds is null)
        {
            Sighting[] kept = Array.FindAll(_sorted, row => !dropped.Contains(row.Row));
            WarnOfClusters(kept);
            WarnOfNamesakes(kept);
        }

        return dropped;
    }

    private static int PairsWithin(Sighting[] sorted, double seconds)
    {
        int pairs = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            pairs += sorted[i].TimeGps - sorted[i - 1].TimeGps <= seconds ? 1 : 0;
        }

        return pairs;
    }

    /// <summary>Rounding brings together whatever falls within one step.</summary>
    private double PairsByChance(Sighting[] sorted, double seconds)
    {
        double spanSeconds = sorted.Length > 1 ? sorted[^1].TimeGps - sorted[0].TimeGps : 0;
        return sorted.Length * (1 - Math.Exp(-sorted.Length * Math.Max(seconds, stepSeconds) / spanSeconds));
    }

    private bool IsBeyondChance(double seconds) => PairsWithin(_sorted, seconds) >= LeastOdds * PairsByChance(_sorted, seconds);

    private bool NamesAreOfEvents() =>
        Array.Exists(_sorted, row => row.Name.Length > 0)
        && MostRowsPerName * _sorted.DistinctBy(row => row.Name, StringComparer.OrdinalIgnoreCase).Count() >= _sorted.Length;

    /// <summary>The events that have more than one row.</summary>
    private List<List<Sighting>> Group(double windowSeconds, bool joinsNames)
    {
        Dictionary<int, List<Sighting>> events = [];
        Dictionary<string, int> lastOfName = new(StringComparer.OrdinalIgnoreCase);
        int[] firstOfEvent = new int[_sorted.Length];
        for (int i = 0; i < _sorted.Length; i++)
        {
            int? earlier = IsWithin(i - 1, i, windowSeconds) ? i - 1 : null;
            if (joinsNames && _sorted[i].Name.Length > 0)
            {
                int namesake = lastOfName.GetValueOrDefault(KeyOf(_sorted[i]), -1);
                earlier ??= IsWithin(namesake, i, SameNameSeconds) ? namesake : null;
                lastOfName[KeyOf(_sorted[i])] = i;
            }

            int first = earlier is { } same ? firstOfEvent[same] : i;
            firstOfEvent[i] = first;
            if (first != i)
            {
                events.TryAdd(first, [_sorted[first]]);
                events[first].Add(_sorted[i]);
            }
        }

        return [.. events.Values];
    }

    private bool IsWithin(int earlier, int later, double seconds) =>
        earlier >= 0 && _sorted[later].TimeGps - _sorted[earlier].TimeGps <= seconds;

    /// <summary>With coarse times, only the size can tell a repeated row from another burst of the same day.</summary>
    private string KeyOf(Sighting row) => stepSeconds > SameNameSeconds ? $"{row.Name} {row.Size}" : row.Name;

    /// <summary>Rows of one name are one event if their times are the same, or if their sizes mostly agree.</summary>
    private void WarnOfNamesakes(Sighting[] kept)
    {
        const double MostRatio = 1.25;
        const double LeastShareAlike = 0.6;
        (Sighting First, Sighting Second)[] pairs =
        [
            .. kept.Where(row => row.Name.Length > 0)
                .GroupBy(row => row.Name, StringComparer.OrdinalIgnoreCase)
                .SelectMany(rows => rows.Zip(rows.Skip(1))),
        ];
        int alike = pairs.Count(pair => Math.Abs(Math.Log(pair.First.Size / pair.Second.Size)) < Math.Log(MostRatio));
        bool shareTimes = Array.Exists(pairs, pair => pair.First.TimeGps == pair.Second.TimeGps);
        if ((shareTimes || alike > LeastShareAlike * pairs.Length) && NamesAreOfEvents())
        {
            doubts.Warnings.Add(
                $"{pairs.Length:N0} row(s) repeat the name of another, such as {Spelling.Quote(pairs[0].First.Name)}, "
                    + "and are counted as events of their own. If they are duplicates, the rate is too high: "
                    + "join them with `DuplicateSeconds`.");
        }
    }

    /// <summary>Too many close pairs show duplicates, though not which pairs they are.</summary>
    private void WarnOfClusters(Sighting[] kept)
    {
        const double LeastShare = 0.05;
        const double LeastExcess = 3;
        const double MostChance = 1e-5;
        foreach (double seconds in ClusterWindowsSeconds)
        {
            int pairs = PairsWithin(kept, seconds);
            double byChance = PairsByChance(kept, seconds);
            bool areMany = pairs > 1 && pairs >= LeastShare * kept.Length && pairs > LeastExcess * byChance;
            if (areMany && 1 - Poisson.CDF(byChance, pairs - 1) < MostChance)
            {
                doubts.Warnings.Add(
                    $"{pairs:N0} events come within {seconds} s of the one before, where chance would give {byChance:G2}. "
                        + "If they are duplicates or parts of one event, the rate is too high: "
                        + "join them with `DuplicateSeconds`.");
                return;
            }
        }
    }
}
