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
}
