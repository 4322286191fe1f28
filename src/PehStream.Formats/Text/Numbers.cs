using System.Globalization;

namespace PehStream.Formats.Text;

/// <summary>Numbers as text, the same under every locale.</summary>
internal static class Numbers
{
    /// <summary>The finite number that a text spells, or null.</summary>
    public static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);
}
