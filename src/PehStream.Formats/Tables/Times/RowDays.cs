using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>
/// The day of each row, from a column of dates or MJDs, or from names such as GW150914 and GRB 130427A. It completes a time of
/// day, and is a check on any other time.
/// </summary>
internal sealed partial class RowDays
{
    private const int MostRowsCompared = 200;

    /// <summary>Serial numbers pass for dates now and then, but not this often.</summary>
    private const double LeastShare = 0.8;

    /// <summary>A name may have the day of the discovery, or a local one.</summary>
    private const double ToleranceSeconds = 2 * SampleClock.SecondsPerDay;

    private readonly InputTable _table;
    private readonly int[] _comparedRows;
    private readonly bool _holdsMjds;

    private RowDays(InputTable table, int column)
    {
        _table = table;
        Column = column;
        _holdsMjds = table.Find("mjd") == column;
        int stride = 1 + (table.RowCount / MostRowsCompared);
        _comparedRows = [.. table.Rows.Where(row => row % stride == 0 && !NumberColumn.IsBlank(table.TextAt(row, column)))];
    }

    public int Column { get; }

    /// <summary>Null if no column beside that of the times has days.</summary>
    public static RowDays? Find(InputTable table, int timeColumn)
    {
        string ownDate = table.Columns[timeColumn].Name.Replace("time", "date", StringComparison.OrdinalIgnoreCase);

        // An MJD comes last, since it may have been rounded up to the next day.
        int?[] columns =
        [
            table.Find(ownDate), table.Find("date", "date_obs", "obs_date", "day"), table.Find("utc"), table.Find("grb"),
            table.FindNames(), table.Find("mjd"),
        ];
        return columns.OfType<int>()
            .Where(column => column != timeColumn)
            .Select(column => new RowDays(table, column))
            .FirstOrDefault(days => IsMost(days._comparedRows.Select(row => days.TextOf(row) is not null)));
    }

    /// <summary>Null for a cell that is no MJD of our time.</summary>
    public static double? GpsOfMjd(string cell) =>
        NumberColumn.Parse(cell) is { } mjd and > Clock.FirstLikelyMjd and < Clock.LastLikelyMjd ? GpsTime.FromMjd(mjd) : null;

    /// <summary>The row's day as an ISO date, or null if it has none.</summary>
    public string? TextOf(int row)
    {
        string cell = _table.TextAt(row, Column);
        bool isWholeMjd = _holdsMjds && NumberColumn.Parse(cell) % 1 == 0;
        double? gps = isWholeMjd ? GpsOfMjd(cell) : UtcText.Parse(cell)?.Gps;
        DateTime? day = gps is { } known ? GpsTime.ToUtc(known) : DayInName(cell);
        return day?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
    }

    public double? MidnightGps(int row) => UtcText.Parse(TextOf(row) ?? "")?.Gps;

    /// <summary>Whether most rows' times fall on their days. A row without either does not count.</summary>
    public bool AgreeWith(Func<int, double?> timeGps)
    {
        double[] misses = [.. _comparedRows.Select(row => timeGps(row) - MidnightGps(row)).OfType<double>()];
        return misses.Length == 0 || IsMost(misses.Select(seconds => Math.Abs(seconds) < ToleranceSeconds));
    }

    private static bool IsMost(IEnumerable<bool> outcomes) =>
        outcomes.Select(each => each ? 1.0 : 0).DefaultIfEmpty().Average() >= LeastShare;

    private DateTime? DayInName(string name)
    {
        // Six bare digits are a date only for a burst, and otherwise more likely a serial number.
        bool isBare = name.All(char.IsAsciiDigit) && _table.Find("grb", "date") != Column;
        if (isBare || DatedName().Match(name) is not { Success: true } match)
        {
            return null;
        }

        int Part(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        return UtcText.DayOf(UtcText.FullYear(Part("y")), Part("mo"), Part("d"));
    }

    /// <summary>A J or a B and digits are a place in the sky.</summary>
    [GeneratedRegex(
        @"\A(4B |(?![JB][0-9])[a-z]{1,8}[ _-]?)?(?<y>(19|20)?[0-9]{2})(?<mo>[0-9]{2})(?<d>[0-9]{2})(?![0-9]|[-+.][0-9])",
        RegexOptions.IgnoreCase)]
    private static partial Regex DatedName();
}
