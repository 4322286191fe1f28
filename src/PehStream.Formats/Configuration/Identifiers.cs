using System.Text.RegularExpressions;

namespace PehStream.Formats.Configuration;

/// <summary>The names of detectors and populations, which appear in subjects, labels and tables.</summary>
internal static partial class Identifiers
{
    public const string Expected = "a letter followed by up to 31 letters, digits or underscores";

    public static bool IsValid(string name) => Pattern().IsMatch(name);

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,31}\z")]
    private static partial Regex Pattern();
}
