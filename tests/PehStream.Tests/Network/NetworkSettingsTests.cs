using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Tests.Network;

public sealed class NetworkSettingsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_detector_keeps_its_own_keys_and_follows_the_common_ones_also_after_it_was_stored()
    {
        Settings first = Runs.SettingsOf("detector.L1.duty_cycle=1", "network.detectors=H1,L1", "detector.duty_cycle=0.7");
        Settings stored = SettingsJson.Read(SettingsJson.Write(first), "run.json");
        Settings changed = SettingsResolver.Apply(
            stored, [Assignment.Parse("detector.duty_cycle=0.5"), Assignment.Parse("detector.glitch_slope=3")]);

        Assert.Equal([0.7, 1], first.Network.Select(detector => detector.DutyCycle));
        Assert.Equal(first.Network, stored.Network);
        Assert.Equal([(0.5, 3), (1, 3)], changed.Network.Select(detector => (detector.DutyCycle, detector.GlitchSlope)));
    }

    [Fact]
    public void A_file_gives_a_list_and_sections_and_a_later_list_may_drop_a_detector()
    {
        _folder.Write("curve.txt", "10 5e-24\n1000 5e-24\n");
        string toml = _folder.Write(
            "three.toml", "[network]\ndetectors = ['H1', \"L1\", 'V1']\n[detector.V1]\nnoise_curve = 'curve.txt'\n");
        Settings With(params string[] overrides) =>
            SettingsResolver.Apply(new Settings(), Assignment.Gather(toml, overrides, out _));

        Assert.Equal([3, 3, 5], With().Network.Select(detector => Math.Round(detector.Asd * 1e24, 6)));
        Assert.Equal(["L1", "H1"], With("network.detectors=[\"L1\", \"H1\"]").Ifos);
    }

    [Fact]
    public void A_list_of_one_is_a_lone_detector() => Assert.Equal(
        SettingsJson.Texts(Runs.SettingsOf("detector.ifo=L1", "detector.duty_cycle=0.5")),
        SettingsJson.Texts(Runs.SettingsOf("network.detectors=L1", "detector.L1.duty_cycle=0.5")));

    [Theory]
    [InlineData("network.detectors=H1,X9", "'X9' has no known site")]
    [InlineData("network.detectors=", "has no known site")]
    [InlineData("network.detectors=H1,H1", "twice")]
    [InlineData("detector.V1.duty_cycle=0.5", "a detector that the run does not have")]
    [InlineData("detector.ifo=V1", "Change that list")]
    [InlineData("detector.L1.duty=0.5", "Did you mean")]
    [InlineData("detector.L1.duty_cycle=2", "detector.L1.duty_cycle must be a number")]
    public void A_mistake_is_named(string assignment, string cause) =>
        Expect.Refusal(cause, () => Networks.SettingsOf(assignment));

    [Fact]
    public async Task A_resume_cannot_change_the_network()
    {
        await Runs.RunAsync(_folder.Path, [.. Networks.Pair, "duration=10s"]);

        await Expect.RefusalAsync("network.detectors is H1,L1", () => Runs.RunAsync(_folder.Path, "network.detectors=H1,V1"));
        await Expect.RefusalAsync("detector.L1.asd", () => Runs.RunAsync(_folder.Path, "detector.L1.asd=1e-23"));
    }
}
