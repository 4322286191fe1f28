using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>The names by which users know the formats of times.</summary>
internal static class TimeFormats
{
    public static TimeFormat? Parse(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
        {
            "iso" or "isot" or "iso8601" or "date" => TimeFormat.Utc,
            "posix" or "unixs" or "unixms" or "unixus" or "unixns" => TimeFormat.Unix,
            "decimalyear" or "decyear" or "years" => TimeFormat.Year,
            "ymd" or "yymmdd" => TimeFormat.Yyyymmdd,
            "swift" or "met" => TimeFormat.Fermi,
            "spreadsheet" => TimeFormat.Excel,
            var own => Names.Parse<TimeFormat>(own),
        };
}
