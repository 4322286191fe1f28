using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference.Ensembles;

namespace PehStream.Tests.Core;

public sealed class TriggerGathererTests
{
    // A cluster keeps a candidate waiting long after its glitch was listed.
    [Theory]
    [InlineData("search.cluster_seconds=0")]
    [InlineData("search.cluster_seconds=30")]
    [InlineData("search.window=2000")]
    public void Glitches_are_forgotten_but_not_before_their_triggers_have_come(string search)
    {
        Settings settings = Runs.SettingsOf(
            "duration=2h", "detector.glitch_rate_hz=0.2", "detector.glitch_slope=1", "population.bbh.r0=30000", search);
        List<Findings> all = [.. SerialChain.Simulate(settings, batchSlices: 1)];
        HashSet<long> mergers =
            [.. all.SelectMany(found => found.Injections).Where(each => each.Population == "bbh").Select(each => each.Id)];
        var gatherer = new TriggerGatherer();

        int mostRemembered = all.Max(found =>
        {
            gatherer.Add(found, settings);
            return gatherer.RememberedGlitches;
        });

        // Of some 1400 glitches, only those of the last half minute can matter.
        Assert.InRange(mostRemembered, 1, 25);
        Assert.Equal(
            all.SelectMany(found => found.Triggers).Select(each => mergers.Contains(each.InjectionId ?? 0)),
            gatherer.ToObservation(settings).Triggers.Select(each => each.IsMatched));
    }
}
