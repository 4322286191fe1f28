using PehStream.Pipeline;

namespace PehStream.Tests.Pipeline;

/// <summary>A file's name does not vouch for what it holds, so a resume looks inside.</summary>
public sealed class ChangedInputTests : IDisposable
{
    private static readonly double[] Strain = FrozenInputs.Strain();

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];

    public ChangedInputTests()
    {
        StrainFiles.Write(_folder["H1.hdf5"], Strain);
        FrozenInputs.WriteTemplate(_folder["template.hdf5"], FrozenInputs.Chirp());
    }

    private string Run => _folder["strain"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_changed_template_is_refused_until_the_old_one_is_back()
    {
        await SearchStrainAsync("100s");
        string[] before = Files();
        FrozenInputs.WriteTemplate(_folder["template.hdf5"], FrozenInputs.Chirp(peakHz: 151));

        await Expect.RefusalAsync("template.hdf5 has changed", () => SearchStrainAsync("forever"));

        Assert.Equal(before, Files());
        FrozenInputs.WriteTemplate(_folder["template.hdf5"], FrozenInputs.Chirp());
        Assert.Equal(FrozenInputs.Chirps.Length, (await SearchStrainAsync("forever")).Triggers);
        Assert.Empty(_notices);
    }

    [Fact]
    public async Task Other_strain_under_the_same_name_is_refused()
    {
        await SearchStrainAsync("100s");

        StrainFiles.Write(_folder["H1.hdf5"], [.. Strain.Reverse()]);

        await Expect.RefusalAsync("H1.hdf5 has changed", () => SearchStrainAsync("forever"));
    }

    [Fact]
    public async Task A_file_that_has_only_grown_is_the_same_input()
    {
        StrainFiles.Write(_folder["H1.hdf5"], Strain[..(100 * StrainFiles.RateHz)]);
        await SearchStrainAsync("forever");

        StrainFiles.Write(_folder["H1.hdf5"], Strain);

        Assert.Equal(FrozenInputs.Chirps.Length, (await SearchStrainAsync("forever")).Triggers);
    }

    [Theory]
    [InlineData("b.f32", 4, 8196)]
    [InlineData("b.f32", 0, 4000)]
    [InlineData("b.f32", 0, 9000)]
    [InlineData("c.f32", 4, 30_000)]
    public async Task Raw_samples_may_only_grow_and_only_in_the_last_file(string changed, int firstByte, int endByte)
    {
        byte[] bytes = File.ReadAllBytes(FrozenInputs.WriteSamples(_folder["all.f32"]));
        string[] files = [.. "abc".Select(name => _folder.Write($"{name}.f32", bytes.AsSpan(0, 8192)))];
        await SearchAsync("forever", files);
        _folder.Write("c.f32", bytes.AsSpan(0, 20_000));
        Assert.Equal((8192 + 8192 + 20_000) / 4, (await SearchAsync("forever", [])).Samples);

        _folder.Write(changed, bytes.AsSpan(firstByte..endByte));

        await Expect.RefusalAsync($"{changed} has changed", () => SearchAsync("forever", []));
    }

    [Fact]
    public async Task A_run_stored_without_digests_says_so_once_and_is_checked_from_then_on()
    {
        Runs.Restore("strain", _folder);
        File.Copy(_folder["H1.hdf5"], _folder["strain.hdf5"]);
        Task ResumeAsync(string duration) => SearchAsync(duration, [_folder["strain.hdf5"]], _folder["template.hdf5"]);

        await ResumeAsync("120s");
        await ResumeAsync("140s");
        FrozenInputs.WriteTemplate(_folder["template.hdf5"], FrozenInputs.Chirp(peakHz: 151));

        Assert.Single(_notices, notice => notice.Contains("cannot be checked"));
        await Expect.RefusalAsync("template.hdf5 has changed", () => ResumeAsync("forever"));
    }

    private string[] Files() => [.. Directory.GetFiles(Run).Order().Select(file => Convert.ToHexString(File.ReadAllBytes(file)))];

    private Task<RunSummary> SearchStrainAsync(string duration) =>
        SearchAsync(duration, [_folder["H1.hdf5"]], _folder["template.hdf5"]);

    private Task<RunSummary> SearchAsync(string duration, string[] files, string? template = null) => Runs.RunAsync(new RunOptions
    {
        Folder = Run,
        Resume = true,
        Overrides = [$"duration={duration}"],
        InputFiles = files,
        Template = template,
        OnNotice = _notices.Add,
    });
}
