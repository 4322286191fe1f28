namespace PehStream.Tests.Support;

/// <summary>A bank of a dozen templates around 35 suns. The default one takes seconds to place, and far longer to run.</summary>
internal static class SmallBank
{
    public static string[] Overrides => ["search.min_mass=30", "search.max_mass=40", "search.max_spin=0"];

    public static string[] Flags => [.. Overrides.SelectMany(setting => new[] { "--set", setting })];
}
