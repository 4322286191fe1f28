using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>What a table says of a column of times: its clock, its unit and its time scale.</summary>
/// <param name="table">The table.</param>
/// <param name="index">The column.</param>
/// <param name="typical">One of its values, which tells apart the sizes of one format.</param>
internal sealed partial class StatedClock(InputTable table, int index, double typical)
{
    private const double ChandraEpochMjd = 50_814;

    private InputColumn Column => table.Columns[index];

    private string ScaleName => field ??=
        ScaleWord().Match($"{Column.Name} {Column.Unit} {Column.Description}") is { Success: true } own
            ? own.Value
            : Keyword("TIMESYS")?.TrimEnd('.') ?? ScaleInRemarks() ?? TimeScale.Utc.Name;

    /// <summary>The keywords of FITS, in a header or copied into comments.</summary>
    private ILookup<string, string> Cards => field ??= table.Remarks
        .Select(remark => Card().Match(remark))
        .Where(card => card.Success)
        .ToLookup(card => card.Groups["key"].Value, card => card.Groups["value"].Value, StringComparer.OrdinalIgnoreCase);

    private TimeScale Scale => TimeScale.Named(ScaleName) ?? TimeScale.Utc;

    /// <summary>The length of its unit, if it has one.</summary>
    public double? UnitSeconds { get; } = UnitSecondsOf(table.Columns[index]);

    /// <summary>Whether its name points away from GPS seconds, without saying to what.</summary>
    public bool DoubtsGps => NotGps().IsMatch($"{Column.Name} {Column.Unit}");

    /// <summary>From the column's own unit, name or description.</summary>
    public Clock? OfColumn()
    {
        Clock? offset = OffsetIn(Column.Unit) ?? OffsetIn(Column.Name) ?? OffsetIn(Column.Description);
        bool isYear = UnitSeconds == SampleClock.SecondsPerYear && Clock.Year.ToGps(typical) is not null;
        return offset ?? NamedIn(Column.Unit) ?? NamedIn(Column.Name) ?? NamedIn(Column.Description)
            ?? (isYear ? Clock.Year : null);
    }

    /// <summary>From the file's metadata and comments, which may also be about some other time.</summary>
    public IEnumerable<Clock> OfFile()
    {
        if (ReferenceMjd() is { } originMjd and > 0)
        {
            double unitSeconds = UnitSeconds ?? SecondsOf(Keyword("TIMEUNIT") ?? "s") ?? 1;
            double shiftDays = (Parted("TIMEZERO", "TIMEZER") ?? 0) * unitSeconds / SampleClock.SecondsPerDay;
            yield return Since(originMjd + shiftDays, unitSeconds, Scale);
        }

        foreach (Clause clause in ColumnRemarks.Of(table, index, text => OffsetIn(text) is not null || NamedIn(text) is not null))
        {
            // A clause with a number gives one moment, such as when the file was made.
            bool isOfColumn = clause.NamesColumn || TimeWord().IsMatch(clause.Text);
            Clock? clock = OffsetIn(clause.Text) ?? (Moment().IsMatch(clause.Text) ? null : NamedIn(clause.Text));
            if (isOfColumn && clock is not null)
            {
                yield return clock;
            }
        }
    }

    /// <summary>The time scale of dates, with a warning if it is not known and UTC is taken for it.</summary>
    public TimeScale CheckedScale(Doubts doubts)
    {
        if (TimeScale.Named(ScaleName) is null)
        {
            doubts.Warnings.Add(
                $"The table's time scale {Spelling.Quote(ScaleName)} is not known, so the times in {table.Quoted(index)} are "
                    + "read as UTC. Check the dates of the first and last event.");
        }

        return Scale;
    }

    /// <summary>A time zone other than UTC that the table names, if any.</summary>
    public string? Zone()
    {
        IEnumerable<Clause> clauses = ColumnRemarks.Of(table, index, text => ZoneWord().IsMatch(text) && !Moment().IsMatch(text));
        IEnumerable<string> remarks =
            clauses.Where(each => each.NamesColumn || TimeWord().IsMatch(each.Text)).Select(each => each.Text);
        Match zone = ZoneWord().Match(string.Join(" ; ", [Column.Name, Column.Unit, Column.Description, .. remarks]));
        return zone.Success ? zone.Value : null;
    }

    private static double? MjdOf(string date) => UtcText.Parse(date) is { } time ? GpsTime.ToMjd(GpsTime.ToUtc(time.Gps)) : null;

    private static double? UnitSecondsOf(InputColumn column) =>
        SecondsOf(column.Unit.Trim('[', ']', '(', ')'))
        ?? ColumnNames.BracketedIn(column.Name).Select(unit => SecondsOf(unit[1..^1])).FirstOrDefault(each => each is not null)
        ?? SecondsOf(LastWord().Match(ColumnNames.OutsideBrackets(column.Name)).Groups["word"].Value);

    private static double? SecondsOf(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "milliseconds" => 1e-3,
        "us" or "\u00B5s" or "\u03BCs" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        "h" or "hr" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => SampleClock.SecondsPerDay,
        "a" or "yr" or "year" or "years" => SampleClock.SecondsPerYear,
        _ => null,
    };

    private Clock Since(double originMjd, double unitSeconds, TimeScale scale)
    {
        string origin = $"since MJD {originMjd:0.######}";
        if (unitSeconds == SampleClock.SecondsPerDay)
        {
            return Clock.DaysSince($"days {origin}", format: null, originMjd);
        }

        string steps = unitSeconds == 1 ? "seconds" : $"steps of {Numbers.Exact(unitSeconds)} s";
        double originGps = Clock.Mjd.ToGps(originMjd) is { } asUtc ? scale.Correct(asUtc) : double.NaN;
        return originMjd == Clock.UnixEpochAsMjd && unitSeconds <= 1
            ? Clock.Of(TimeFormat.Unix, typical)
            : Clock.Counting($"{steps} {origin}", format: null, originGps, unitSeconds * scale.SecondLength);
    }

    /// <summary>By the keywords of the FITS standard, and of Kepler and TESS.</summary>
    private double? ReferenceMjd() =>
        Parted("MJDREF", "MJDREF")
        ?? ((Parted("JDREF", "JDREF") ?? Parted("BJDREF", "BJDREF")) - Clock.MjdEpochAsJd)
        ?? MjdOf(Keyword("DATEREF") ?? "");

    private string? ScaleInRemarks() => ColumnRemarks.Of(table, index, TimesInScale().IsMatch)
        .Select(clause => TimesInScale().Match(clause.Text).Groups["scale"].Value)
        .FirstOrDefault();

    private string? Keyword(string key) => Cards[key].FirstOrDefault();

    /// <summary>FITS gives a number whole, or as its integer and its fraction.</summary>
    private double? Parted(string key, string stem)
    {
        double? Stated(string name) => Numbers.Parse(Keyword(name));
        return (Stated($"{stem}I") + (Stated($"{stem}F") ?? 0)) ?? Stated(key);
    }

    /// <summary>As in "JD-2450000" and "seconds since 2001-01-01".</summary>
    private Clock? OffsetIn(string text)
    {
        if (JulianOffset().Match(text) is { Success: true } offset)
        {
            double days = Numbers.Parse(offset.Groups["days"].Value) ?? 0;
            double originMjd = days > Clock.MjdEpochAsJd / 2 ? days - Clock.MjdEpochAsJd : days;
            return Since(originMjd, UnitSeconds ?? SampleClock.SecondsPerDay, Scale);
        }

        if (text.Contains("cxcsec", StringComparison.OrdinalIgnoreCase))
        {
            return Since(ChandraEpochMjd, unitSeconds: 1, TimeScale.Tt);
        }

        Match since = SinceDate().Match(text);
        return SecondsOf(since.Groups["unit"].Value) is { } unitSeconds && MjdOf(since.Groups["date"].Value) is { } sinceMjd
            ? Since(sinceMjd, unitSeconds, Scale)
            : null;
    }

    private Clock? NamedIn(string text)
    {
        static string FormatOf(Match match) => match.Groups.Values.Skip(1).First(group => group.Success).Name;

        // In "converted from Unix to GPS", only the second is the column's own. Nor is a time scale a format.
        string[] named = [.. FormatWord().Matches(Source().Replace(text, "")).Select(FormatOf).Distinct()];
        if (named is not [var only])
        {
            return null;
        }

        TimeFormat format = Enum.Parse<TimeFormat>(only);
        bool isScaledGps =
            format == TimeFormat.Gps && ((UnitSeconds < 1 && typical > 1e11) || (UnitSeconds > 1 && typical < 1e6));
        return isScaledGps
            ? Clock.Counting($"GPS time in steps of {Numbers.Exact(UnitSeconds!.Value)} s", format: null, 0, UnitSeconds.Value)
            : Clock.Of(format, typical);
    }

    /// <summary>Each group has the name of a format.</summary>
    [GeneratedRegex(
        "(?<Mjd>mjd|modified.julian)|(?<Tjd>tjd|truncated.julian)"
            + "|(?<Year>(decimal|fractional).?year)|(?<Jyear>julian.?year|(?<![a-z])jyear)"
            + "|(?<Jd>(?<![a-z])(time)?[bh]?jd(time)?(?![a-z])|julian.?da)|(?<Gps>gps|geocent)|(?<Unix>unix|posix)"
            + "|(?<Yyyymmdd>(yy)?yymmdd)|(?<Fermi>(fermi|swift).{0,5}(?<![a-z])met(?![a-z]))",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex FormatWord();

    [GeneratedRegex(@"jd(_[a-z]{2,3})? ?[-\u2212] ?(?<days>[0-9]{5,7}(\.[0-9]+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex JulianOffset();

    [GeneratedRegex(
        @"(?<![a-z])(?<unit>[a-z]{1,12}) (since|after|from) "
            + "(?<date>[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}([T ][0-9]{2}:[0-9]{2}(:[0-9]{2})?)?)",
        RegexOptions.IgnoreCase)]
    private static partial Regex SinceDate();

    [GeneratedRegex(@"(?<![a-z])(?<word>[a-z]{2,12}|(?<=_)[sd])\s*\z", RegexOptions.IgnoreCase)]
    private static partial Regex LastWord();

    [GeneratedRegex("stamp|epoch|date|utc|mission|(?<![a-z])(met|ut)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex NotGps();

    [GeneratedRegex(@"time|epoch|date|\A\W*(units?|format)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"(?<![a-z])(from|not|timescale)[ _](the[ _])?[a-z]+", RegexOptions.IgnoreCase)]
    private static partial Regex Source();

    [GeneratedRegex(
        @"(?<![a-z])(local.?(time|date)|time.?local|[pmce][sd]t|[jki]st|ces?t|bst|a[ew][sd]t|sast|nz[sd]t)(?![a-z.])"
            + "|(utc?|gmt) ?[-+] ?0?[1-9]",
        RegexOptions.IgnoreCase)]
    private static partial Regex ZoneWord();

    [GeneratedRegex(@"\A\W{0,9}(?<key>\w{1,8}) *[=:][ '""]*(?<value>[^\s'"",;(/]+)")]
    private static partial Regex Card();

    [GeneratedRegex(
        @"\A\W*(all |the )?(time|date|m?jd)s?( is| are|:)?( given)? in (the )?(?<scale>tt|tdb|tai|tcb|tcg)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimesInScale();

    [GeneratedRegex("[0-9]{5}")]
    private static partial Regex Moment();

    [GeneratedRegex("(?<![a-z])(tt|tdb|tai|tcb|tcg|utc)(?![a-z])|(?<=timescale )(gps|unknown)", RegexOptions.IgnoreCase)]
    private static partial Regex ScaleWord();
}
