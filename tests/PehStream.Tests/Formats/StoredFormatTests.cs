using PehStream.Formats.Export;

namespace PehStream.Tests.Formats;

/// <summary>
/// What a release stored must open in every later one. Never regenerate these fixtures; add new ones beside them.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixture = Repository.Fixture("format-1");

    private readonly TempFolder _folder = new();

    public StoredFormatTests()
    {
        foreach (string file in Directory.GetFiles(Fixture))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("triggers")]
    [InlineData("injections")]
    [InlineData("records")]
    [InlineData("segments")]
    public async Task A_run_in_format_1_opens_whole(string table) =>
        Assert.Equal(
            File.ReadAllText(_folder[$"{table}.csv"]), await Runs.ExportAsync(_folder.Path, Enum.Parse<TableKind>(table, true)));

    [Fact]
    public async Task A_run_in_format_1_resumes_on_the_same_random_stream()
    {
        await Runs.RunAsync(_folder.Path, "duration=1h");

        Assert.Equal(File.ReadAllText(_folder["triggers-after-1h.csv"]), await Runs.ExportAsync(_folder.Path));
    }

    [Fact]
    public async Task Shards_in_format_1_merge() =>
        Assert.Equal(4, (int)(await Tool.JsonAsync("ensemble", "merge", _folder.Path))["runs"]!);
}
