using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Feeds;

namespace PehStream.Tests.Formats;

/// <summary>
/// Feeds in shorthand: t3 is trigger 3, which is at 30 s; m20-45 is the mark of those seconds; and "anew" and "loss" are the
/// two kinds of break.
/// </summary>
public sealed class FeedCollectorTests
{
    [Theory]
    [InlineData("t1 m0-15 t2 t3 m15-35 t4", "1 2 3", 35, null)]
    [InlineData("t1 m0-15 t2 anew m0-5 t1 t2 t3 m5-35", "1 2 3", 35, null)]
    [InlineData("t1 m0-15 anew t1 m0-15 m15-18", "1", 18, null)]
    [InlineData("t1 t2 m0-25 anew loss t2 t3 m0-35", "1 2 3", 35, null)]
    [InlineData("t1 t2 m0-25 anew loss m0-25 t3 m25-35", "1 2 3", 35, null)]
    [InlineData("loss t3 t4 m0-45", "4", 15, "triggers 1 to 2.")]
    [InlineData("loss m0-25 t3 m25-35", "3", 10, "triggers 1 to 2.")]
    [InlineData("t1 m0-15 t2 loss anew t5 t6 m35-65", "1 6", 30, "triggers 2 to 4.")]
    [InlineData("t1 m0-15 loss m16-18 t2 m18-25", "1 2", 22, "some of its marks")]
    [InlineData("loss t2 m0-25 loss t5 t6 m45-65", "6", 20, "triggers 1 to 1, 3 to 4.")]
    public void The_live_time_holds_just_the_triggers_that_were_gathered(string feed, string ids, double seconds, string? lost)
    {
        Observation.OfTriggers gathered = Collect($"{feed} end");

        Assert.Equal((ids, seconds), (string.Join(' ', gathered.Triggers.Select(each => each.Id)), gathered.LiveTime.Seconds));
        Assert.Equal(lost is null ? 0 : 1, gathered.Warnings.Count);
        Assert.All(gathered.Warnings, warning => Assert.Contains($"no longer holds {lost}", warning));
    }

    [Theory]
    [InlineData("t1 t3")]
    [InlineData("t1 t1")]
    [InlineData("t1 m0-25")]
    [InlineData("t1 m0-15 anew t3")]
    [InlineData("t1 m0-15 anew t2 t1")]
    public void Without_a_break_to_explain_it_a_hole_or_a_repeat_is_refused(string feed) =>
        Expect.Refusal("skips or repeats", () => Collect(feed));

    [Fact]
    public void A_feed_that_goes_on_after_its_end_has_not_ended() => Assert.Contains(
        "did not end in the feed, which stops at GPS 25, with 25 s of its 120 d and 2 triggers",
        Assert.Single(Collect("t1 m0-15 end t2 m15-25").Warnings));

    private static Observation.OfTriggers Collect(string feed)
    {
        var collector = new FeedCollector("the feed");
        collector.Add(new FeedMessage.Run(RunDescription.New(1, "any", new Settings(), TimeProvider.System)));
        Array.ForEach(feed.Split(' '), word => collector.Add(MessageOf(word)));
        return (Observation.OfTriggers)collector.Snapshot();
    }

    private static FeedMessage MessageOf(string word)
    {
        if (word is "anew" or "loss" or "end")
        {
            return word == "end" ? new FeedMessage.End(IsComplete: true) : new FeedMessage.Break(HasLoss: word == "loss");
        }

        int[] numbers = Array.ConvertAll(word[1..].Split('-'), int.Parse);
        return numbers is [int start, int end]
            ? new FeedMessage.LiveMark(end, end, Triggers: end / 10, [new Segment(start, end)])
            : new FeedMessage.Triggered(new Trigger
            {
                Id = numbers[0],
                TimeGps = 10 * numbers[0],
                WindowStartGps = 0,
                WindowEndGps = 0,
                Ifo = "H1",
                Snr = 5,
                AmplitudeStrain = 0,
                AmplitudeSigma = 5,
                IsRecord = false,
            });
    }
}
