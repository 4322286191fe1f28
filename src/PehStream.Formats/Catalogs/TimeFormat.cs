namespace PehStream.Formats.Catalogs;

/// <summary>How a table writes its times.</summary>
public enum TimeFormat
{
    /// <summary>GPS seconds.</summary>
    Gps,

    /// <summary>Modified Julian dates, in UTC.</summary>
    Mjd,

    /// <summary>Dates and times such as 2015-09-14 09:50:45.4.</summary>
    Utc,

    /// <summary>Unix time since 1970, in seconds, milliseconds, microseconds or nanoseconds, as its size shows.</summary>
    Unix,

    /// <summary>Full Julian dates, in UTC.</summary>
    Jd,

    /// <summary>Truncated Julian dates, which are the MJD less 40,000.</summary>
    Tjd,

    /// <summary>Decimal years, such as 2015.7025.</summary>
    Year,

    /// <summary>Dates as numbers: 20150914, 20150914.41, 20150914095045, or 150914.</summary>
    Yyyymmdd,

    /// <summary>The mission elapsed time of Fermi and of Swift: seconds since 2001.</summary>
    Fermi,

    /// <summary>A spreadsheet's day numbers, which count from the end of 1899.</summary>
    Excel,

    /// <summary>Days since any start, which is put at GPS 0.</summary>
    Days,

    /// <summary>Seconds of the UTC day that a column of dates, or the event's name, gives.</summary>
    Sod,

    /// <summary>Julian years of 365.25 days, as in J2015.7. They are up to a day off the decimal years of the calendar.</summary>
    Jyear,
}
