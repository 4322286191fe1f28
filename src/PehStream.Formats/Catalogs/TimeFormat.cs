namespace PehStream.Formats.Catalogs;

internal enum TimeFormat
{
    Gps,
    Mjd,
    Utc,
}
