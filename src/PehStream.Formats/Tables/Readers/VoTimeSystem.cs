using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A TIMESYS of a VOTable.</summary>
/// <param name="Origin">A Julian date, "JD-origin" or "MJD-origin"; empty for dates as text, and for years.</param>
/// <param name="Scale">Such as TT.</param>
internal sealed record VoTimeSystem(string Origin, string Scale)
{
    /// <summary>In the words that describe a column of times in any table.</summary>
    public string Describe(string unit)
    {
        string counts = Numbers.Parse(Origin) switch
        {
            > 0 => $"JD-{Origin}",
            0 => "JD",
            _ when Origin.Length == 0 && unit is "yr" or "a" => "Julian years",
            _ => Origin.Split('-')[0],
        };
        return Scale.Length == 0 ? counts : $"{counts} timescale {Scale}";
    }
}
