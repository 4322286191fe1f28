using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Finds the series in the rows of a plain file. Only GWOSC's header spares it reading them all.</summary>
internal static class PlainListing
{
    /// <summary>A time column that starts before this, in 1983, counts from some moment of its own.</summary>
    private const double EarliestGps = 1e8;

    public static List<StoredSeries> Of(IRowReader rows, string path)
    {
        var roles = ColumnRoles.Of(rows.Header, rows.Columns, path);
        string header = string.Join('\n', rows.Header);
        var gwosc = GwoscHeader.In(header);
        List<StoredSeries> stretches = gwosc is not null && roles.Time is null
            ? [Stretch(gwosc.StartGps, gwosc.RateHz, gwosc.Samples, new RowPlace { IsLengthPromised = true })]
            : Scan(rows, roles, gwosc, path);

        double[] mentionedRatesHz = MentionedRates.In(header);
        StoredSeries InColumn(StoredSeries stretch, int column, string? ifo) => stretch with
        {
            Name = roles.Strain.Length > 1 ? $"{ifo}:{stretch.Name}" : stretch.Name,
            Ifo = ifo ?? DetectorNames.OfPlainFile(header, path),
            Rows = stretch.Rows! with { Column = column, MentionedRatesHz = mentionedRatesHz },
        };

        return [.. roles.Strain.SelectMany(each => stretches.Select(stretch => InColumn(stretch, each.Column, each.Ifo)))];
    }

    private static StoredSeries Stretch(double startGps, double rateHz, long samples, RowPlace place) =>
        new("strain", startGps, rateHz, samples, NumberKind.Real) { Rows = place };

    private static StoredSeries Untimed(long samples) =>
        Stretch(startGps: double.NaN, rateHz: double.NaN, samples, new RowPlace { LacksGps = true });

    private static List<StoredSeries> Scan(IRowReader rows, ColumnRoles roles, GwoscHeader? gwosc, string path)
    {
        TimeScan? times = roles.Time is null ? null : new TimeScan(path, rows.RowWord);
        var ends = new EndRowCheck(path, rows.RowWord);
        double[] row = new double[rows.Columns];
        long count = 0;
        double previous = double.NegativeInfinity;
        bool onlyRises = true;
        while (rows.TryRead(row))
        {
            times?.Add(row[roles.Time!.Value], rows.Number);
            ends.Add(LargestStrainIn(row, roles), rows.Number);
            onlyRises &= row[0] >= 0 && row[0] >= previous;
            previous = row[0];
            count++;
        }

        ends.Finish();
        if (times is not null)
        {
            // pandas and R number the rows, which looks like a clock of 1 Hz.
            List<StoredSeries> timed = Timed(times, gwosc, path);
            return timed is [{ RateHz: 1, Rows.LacksGps: true }] ? [Untimed(count)] : timed;
        }

        if (onlyRises && previous > 1 && count > 2)
        {
            throw new InputException($"The values of {path} only rise, so they are times without strain. Save both columns.");
        }

        return rows.StrayEmptyLine is { } line
            ? throw new InputException(
                $"{path}, line {line} is empty, and with no times in the file it could be a missing sample. "
                    + "Write nan there, or remove the line.")
            : [Untimed(count)];
    }

    private static List<StoredSeries> Timed(TimeScan times, GwoscHeader? gwosc, string path)
    {
        (TimeGrid grid, List<EvenRows> stretches) = times.Finish();
        double firstTime = stretches[0].StartOn(grid);
        bool isRelative = firstTime < EarliestGps;
        if (isRelative && stretches[^1].StartOn(grid) >= EarliestGps)
        {
            throw new InputException($"{path} starts at the time {firstTime}, and then jumps to GPS times. Mend its first rows.");
        }

        double shiftSeconds = isRelative && gwosc is not null ? gwosc.StartGps - firstTime : 0;
        var place = new RowPlace { LacksGps = isRelative && gwosc is null };
        return stretches.ConvertAll(each =>
            Stretch(each.StartOn(grid) + shiftSeconds, grid.RateHz, each.Count, place with { FirstRow = each.FirstRow }));
    }

    private static double LargestStrainIn(double[] row, ColumnRoles roles)
    {
        double largest = 0;
        foreach ((int column, _) in roles.Strain)
        {
            largest = double.IsFinite(row[column]) ? Math.Max(largest, Math.Abs(row[column])) : largest;
        }

        return largest;
    }
}
