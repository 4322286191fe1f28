using System.Text.RegularExpressions;

namespace PehStream.Tests.Docs;

/// <summary>A fenced block of a page. CONTRIBUTING.md says what each language means to the tests.</summary>
internal sealed record Block(string Language, string Text);

/// <summary>The pages of the manual, by their paths from the top of the checkout.</summary>
internal static class Manual
{
    public static IEnumerable<string> Pages => Directory.GetFiles(Repository.Root, "*.md")
        .Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Repository.Root, path))
        .Order();

    public static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    public static Block[] BlocksOf(string page) =>
    [
        .. Regex.Matches(Read(page), @"(?ms)^ *```(\w*)\n(.*?)^ *```$")
            .Select(match => new Block(match.Groups[1].Value, match.Groups[2].Value)),
    ];

    public static string TextOf(string page, params string[] languages) =>
        string.Concat(BlocksOf(page).Where(block => languages.Contains(block.Language)).Select(block => block.Text));

    /// <summary>
    /// Whether a command printed, among other things, the words that a page shows. Line breaks do not count. "..." stands for
    /// anything, and so do the figures that change from one run to the next.
    /// </summary>
    public static bool Shows(string shown, string printed)
    {
        static string Plain(string text) => Regex.Replace(text, @"\s+", " ").Trim();

        const string Changing = @"(?m)^ *wall time .*$|(?<=run )[0-9a-f]{12}|(?<=llhoft-)\d{10}";
        string[] parts = Plain(Regex.Replace(shown, Changing, "...")).Split("...", StringSplitOptions.TrimEntries);
        return shown == "" || Regex.IsMatch(Plain(printed), $"(?<=^| ){string.Join(".*?", parts.Select(Regex.Escape))}(?= |$)");
    }
}
