using System.Text;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Tests.Formats;

public sealed class ConfigurationTests : IDisposable
{
    private const string Toml =
        "# Réglages\nseed = 9\nduration = \"6h\"\n\n[population.bbh]\nr0 = 20.5\n\n[search]\nfilter = \"wiener\"\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_paper_configuration_is_the_default() =>
        Assert.Empty(SettingsJson.Differences(new Settings(), Read(Repository.PathOf("config/paper.toml"))));

    [Fact]
    public void Every_shipped_configuration_is_there_by_name_and_survives_being_stored()
    {
        Assert.Equal(["live", "network", "neutron-stars", "o4", "paper", "realistic"], ConfigurationFile.ShippedNames);
        Assert.All(ConfigurationFile.ShippedNames.Select(Read), settings =>
            Assert.Empty(SettingsJson.Differences(settings, SettingsJson.Read(SettingsJson.Write(settings), "run.json"))));
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r\n")]
    public void The_encoding_and_line_ends_change_nothing(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        Settings settings = Read(
            _folder.Write("a.toml", [.. encoding.Preamble, .. encoding.GetBytes(Toml.ReplaceLineEndings(lineEnd))]));

        Assert.Equal((9UL, 20.5, FilterKind.Wiener), (settings.Seed, settings.Populations[0].R0, settings.Search.Filter));
    }

    [Theory]
    [InlineData("[search]\n\nthreshhold = 5", "line 3: unknown key 'search.threshhold'. Did you mean search.threshold?")]
    [InlineData("gate = 5", "Did you mean search.gate?")]
    [InlineData("[population.bhb]\nr0 = 5", "Did you mean population.bbh.r0?")]
    [InlineData("[search]\ngate = 3,5", "line 2")]
    [InlineData("[search]\ngate = nan", "search.gate must be")]
    [InlineData("seed = 1\nseed = 2", "line 2")]
    [InlineData("seed = [1]", "not a list")]
    [InlineData("detector.ifo = \"=cmd\"", "detector.ifo must be")]
    public void A_mistake_is_named_with_its_line(string toml, string cause) =>
        Expect.Refusal(cause, () => Read(_folder.Write("a.toml", toml)));

    [Fact]
    public void A_huge_or_deeply_nested_file_is_refused()
    {
        Expect.Refusal("limit of 1 MB", () => Read(_folder.Write("a.toml", new string('#', 2_000_000))));
        Expect.Refusal("brackets", () => Read(_folder.Write("a.toml", "a = " + new string('[', 100_000))));
    }

    [Fact]
    public void Any_configuration_is_read_or_refused() =>
        Property.ReadsOrRefuses(
            Property
                .Mangled(
                    File.ReadAllText(Repository.PathOf("config/realistic.toml")) + Toml[..35].Replace("seed", "[search]\ngate"))
                .Cases(1500)
                .Concat(Property.Mangled(Toml).Cases(1500)),
            text => SettingsResolver.Apply(new Settings(), ConfigurationFile.Parse(text, "a.toml", "")));

    [Fact]
    public void A_noise_curve_is_found_beside_its_configuration_and_never_extrapolated()
    {
        _folder.Write("curve.txt", "# Hz ASD\n100 8e-24\n400 2e-24\n");

        Expect.Relative(4e-24, Read(_folder.Write("a.toml", "detector.noise_curve = \"curve.txt\"")).Detector.Asd, 1e-12);
        Expect.Refusal("does not reach 401 Hz", () =>
            Read(_folder.Write("a.toml", "[detector]\nnoise_curve = \"curve.txt\"\nnoise_curve_hz = 401")));
    }

    [TheoryNeeding(Need.PublicData)]
    [InlineData("aLIGO_O4_high_asd.txt", 3.208e-24)]
    [InlineData("aLIGO_ZERO_DET_high_P_asd.txt", 3.734e-24)]
    public void Real_noise_curves_give_their_level_at_200_Hz(string file, double asd) =>
        Expect.Relative(
            asd, Runs.SettingsOf($"detector.noise_curve={Repository.DataFile($"noise-curves/{file}")}").Detector.Asd, 1e-3);

    private static Settings Read(string pathOrName) => SettingsResolver.Apply(new Settings(), ConfigurationFile.Read(pathOrName));
}
