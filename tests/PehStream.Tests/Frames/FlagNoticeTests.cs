using PehStream.Core.Configuration;
using PehStream.Formats.Strain;
using PehStream.Pipeline;

namespace PehStream.Tests.Frames;

/// <summary>What a run says of the flags that take strain away.</summary>
public sealed class FlagNoticeTests : IDisposable
{
    private const int Seconds = 64;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_flag_that_makes_a_gap_is_named_once_with_its_times()
    {
        double[] strain = StrainFiles.Noise(Seconds);
        strain.AsSpan(5 * StrainFiles.RateHz, StrainFiles.RateHz).Fill(double.NaN);
        uint[] quality = Mask(second => second is 5 or 63 ? 1u : 127u);
        uint[] injections = Mask(second => second is 5 or (>= 20 and < 40) ? 22u : 23u);
        string path = StrainFiles.Write(_folder["H1.hdf5"], strain, quality: quality, injections: injections);

        Assert.Collection(
            await NoticesAsync(path, MaskUse.All),
            notice => Assert.Contains("H1 is flagged for a hardware injection from GPS 1200000020 to 1200000040", notice),
            notice => Assert.Contains("bad data quality from GPS 1200000063 to 1200000064", notice));
        Assert.Empty(await NoticesAsync(path, MaskUse.None));
    }

    [Fact]
    public async Task The_notices_are_bounded()
    {
        uint[] injections = Mask(second => second < 40 && second % 2 == 0 ? 30u : 31u);
        string path = StrainFiles.Write(_folder["H1.hdf5"], StrainFiles.Noise(Seconds), injections: injections);

        List<string> notices = await NoticesAsync(path, MaskUse.All);

        Assert.Equal(FlagNotices.MaxNotices, notices.Count);
        Assert.EndsWith("are not listed.", notices[^1]);
    }

    private static uint[] Mask(Func<int, uint> bitsAt) => [.. Enumerable.Range(0, Seconds).Select(bitsAt)];

    private async Task<List<string>> NoticesAsync(string path, MaskUse masks)
    {
        List<string> notices = [];
        var options = new RunOptions { Folder = _folder[$"{masks}"], InputFiles = [path], MassesSolar = (35, 35) };
        await Runs.RunAsync(options with { Masks = masks, OnNotice = notices.Add });
        return notices.FindAll(notice => notice.Contains("is flagged for", StringComparison.Ordinal));
    }
}
