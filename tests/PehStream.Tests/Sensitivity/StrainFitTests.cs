using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Pipeline;
using PehStream.Reports.Text;

namespace PehStream.Tests.Sensitivity;

/// <summary>The fit of strain on made-up events, whose ranks follow known laws.</summary>
public sealed class StrainFitTests
{
    private const double Seconds = 1e5;
    private const double R0 = 500;
    private const double VolumeTime = 0.2;
    private const double Accidents = 200;
    private const int Slides = 500;

    private static readonly DetectorSet Pair = new(3);

    private static readonly Settings Fixed = Runs.SettingsOf(
        "network.detectors=H1,L1", "emulator.kind=strain", "population.bbh.masses=fixed", "population.bbh.sfr=constant");

    // The run holds 200 exp(2 - rank) accidents above a rank: 0.5 at 8, and 0.009 at 12.
    [Theory]
    [InlineData(8, @"An accident could well have made its highest-ranking event, with rank 8.00 .* of 1 in 2\.\d+ days")]
    [InlineData(12, @"For now, quote its highest-ranking event, with rank 12.0 .* of 1 in \d+(\.\d)? days")]
    public void Without_an_r0_only_an_event_that_stands_out_from_the_accidents_is_to_be_quoted(double rank, string sentence)
    {
        Observation.OfEvents unmeasured =
            Made(60, new Random(1), growth: 1) with { Events = [EventAt(100, 3), EventAt(200, rank)], Sensitivity = null };

        Assert.Matches(sentence, Headline.Of(new RateFitter().Fit(unmeasured, new FitOptions()).Details));
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(1500, 10)]
    public void Both_intervals_cover_the_rate_with_few_injections_and_with_a_growing_range(int injections, int growth)
    {
        const int Trials = 300;
        var random = new Random(injections);
        var options = new FitOptions { Direction = Direction.Forward, Subsets = 2 };

        Estimate[] estimates =
            [.. Enumerable.Range(0, Trials)
                .SelectMany(_ => new RateFitter().Fit(Made(injections, random, growth), options).Estimates)];

        Assert.Equal(2 * Trials, estimates.Length);
        foreach (IGrouping<FitMethod, Estimate> method in estimates.GroupBy(each => each.Method))
        {
            Expect.Near(0.9, method.Average(each => each.R0.Low < R0 && R0 < each.R0.High ? 1 : 0), Math.Sqrt(0.09 / Trials));
            double[] logRatios = [.. method.Select(each => Math.Log(each.R0.Median / R0))];
            Assert.InRange(logRatios.Median(), -0.3 * logRatios.StandardDeviation(), 0.3 * logRatios.StandardDeviation());
        }
    }

    [Fact]
    public void The_chances_of_the_events_add_up_to_the_mergers_among_them()
    {
        var random = new Random(1);
        (double Chance, bool IsMerger)[] events =
        [
            .. Enumerable.Range(0, 20)
                .Select(_ => Made(1500, random))
                .SelectMany(run => new RateFitter().Fit(run, null).Significances().Zip(run.Events))
                .Select(each => (each.First.AstrophysicalChance!.Value, each.Second.InjectionId is not null)),
        ];

        foreach (IGrouping<int, (double Chance, bool IsMerger)> third in events.GroupBy(each => (int)(2.999 * each.Chance)))
        {
            double expected = third.Sum(each => each.Chance);
            Expect.Poisson(expected, third.Count(each => each.IsMerger));
        }

        Assert.InRange(events.Count(each => each.Chance < 1.0 / 3), 3000, 5000);
    }

    [Fact]
    public void A_handful_of_injections_is_too_little_data()
    {
        RateFit fit = new RateFitter().Fit(Made(injections: 6, new Random(1)), null);

        Assert.Empty(fit.Estimates);
        Assert.All(fit.Skipped, each => Assert.StartsWith("too little data, as the", each.Reason));
    }

    [Theory]
    [InlineData(300, false)]
    [InlineData(5000, true)]
    public void Kappa_needs_many_more_injections_than_mergers(int injections, bool hasFit)
    {
        RateFit fit = new RateFitter().Fit(Made(injections, new Random(1)), new FitOptions { FitsKappa = true });

        Assert.Equal(hasFit, fit.KappaFit is not null);
        Assert.Equal(hasFit, !fit.Warnings.Any(each => each.StartsWith("There is no fit of kappa", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_loud_tail_is_a_misfit_only_if_the_injections_know_that_tail()
    {
        var random = new Random(1);
        Observation.OfEvents sound = Made(1500, random);
        NetworkEvent[] withTail = [.. sound.Events, .. Enumerable.Repeat(EventAt(Seconds - 1, rank: 200), 40)];

        Assert.Contains("do not fit", Assert.Single(new RateFitter().Fit(sound with { Events = withTail }, null).Warnings));
        Assert.InRange(
            Enumerable.Range(0, 100).Count(_ => new RateFitter().Fit(Made(30, random), null).Warnings.Count > 0), 0, 2);
    }

    // Mergers come so many times as often in the second half of the run.
    private static Observation.OfEvents Made(int injections, Random random, int growth = 1)
    {
        double MergerGps() => Seconds / 2 * (random.NextDouble() + (random.Next(growth + 1) == 0 ? 0 : 1));
        double RankAbove(double share) => 2 + (12 * (Math.Pow(share, -1 / 1.5) - 1));
        double MergerRank() => RankAbove(1 - random.NextDouble());
        double AccidentRank() => 2 - Math.Log(1 - random.NextDouble());
        IEnumerable<int> Some(double mean) => Enumerable.Range(0, Poisson.Sample(random, mean));

        // As in a search, loud injections are drawn more often, and weigh less.
        FoundInjection Injection()
        {
            double root = 1 - random.NextDouble();
            float weight = (float)(2 * root * VolumeTime / injections);
            return new FoundInjection(MergerGps(), Pair, (float)RankAbove(root * root), 10, 10, 0.1f, weight);
        }

        var background = new Background();
        SlideCounts slides = background.Of(Pair);
        (slides.LiveSamples, slides.SlidSamples) = (SampleClock.ToSamples(Seconds), Slides * SampleClock.ToSamples(Seconds));
        for (int bin = 1; bin < InverseAxis.Bins / 2; bin++)
        {
            double share = Math.Exp(2 - InverseAxis.At(bin + 1)) - Math.Exp(2 - InverseAxis.At(bin));
            slides.AddEvents(new EventCell(bin, 0), (long)Math.Round(Slides * Accidents * share));
        }

        NetworkEvent[] events =
        [
            .. Some(R0 * VolumeTime).Select(_ => EventAt(MergerGps(), MergerRank()) with { InjectionId = 1 })
                .Concat(Some(Accidents).Select(_ => EventAt(Seconds * random.NextDouble(), AccidentRank())))
                .OrderBy(each => each.TimeGps),
        ];
        FoundInjection[] found = [.. Some(injections).Select(_ => Injection()).OrderBy(each => each.TimeGps)];
        LiveSpan[] spans = [new(new SampleRange(0, slides.LiveSamples), Pair)];
        return new Observation.OfEvents(events, spans, background, Fixed) { Sensitivity = new MeasuredSensitivity(found, Fixed) };
    }

    private static NetworkEvent EventAt(double gps, double rank) => new()
    {
        Id = 1,
        TimeGps = gps,
        Ifos = "H1,L1",
        LiveIfos = "H1,L1",
        Rank = rank,
        Snr = 10,
        FalseAlarmHz = 1,
        IsRecord = false,
        Arrivals = [new Arrival("H1", gps, 7), new Arrival("L1", gps, 7)],
    };
}
