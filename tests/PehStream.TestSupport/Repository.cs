namespace PehStream.TestSupport;

/// <summary>Where the checkout, and the public data and reference code that are not part of it, can be found.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Data { get; } =
        Environment.GetEnvironmentVariable("PEHSTREAM_DATA") ?? Path.GetFullPath(Path.Combine(Root, "../shared/data"));

    public static string ReferenceChain => Path.GetFullPath(Path.Combine(Data, "../reference/chain.py"));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    public static string Fixture(string relative) => PathOf($"tests/PehStream.Tests/Fixtures/{relative}");

    public static string DataFile(string relative) => Path.Combine(Data, relative);

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run inside a checkout.")
        : File.Exists(Path.Combine(folder.FullName, "PehStream.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}
