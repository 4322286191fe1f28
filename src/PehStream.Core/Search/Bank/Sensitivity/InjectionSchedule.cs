using PehStream.Core.Randomness;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>When injections come: one at a random time in each slot. It depends only on the settings and the bank.</summary>
internal sealed class InjectionSchedule(ulong seed, int slotSeconds)
{
    /// <summary>More would add little precision, and would weigh on the log.</summary>
    private const int ShortestSlotSeconds = 4;

    /// <summary>The injections are to take about this share of the search's own time.</summary>
    private const double CostShare = 0.3;

    // What the search costs for each second of one detector, in units of what one template adds to that.
    private const double ConditioningCost = 150;

    // What an injection costs in each detector, in the same unit. Its templates cost more if they are long.
    private const double WaveformCost = 700;
    private const double CostPerTemplateSecond = 2;
    private const double LeastBlockSeconds = 8;

    private readonly ulong _key = SplitMix.Key(seed, "sensitivity");

    /// <summary>The time that each injection stands for.</summary>
    public double SlotYears => slotSeconds / SampleClock.SecondsPerYear;

    /// <summary>A small bank is searched quickly, and so can afford fewer injections.</summary>
    public static InjectionSchedule For(ulong seed, TemplateBank bank)
    {
        double meanLeadSeconds = bank.Templates.Zip(bank.Priors, (template, prior) => template.LeadSeconds * prior).Sum();
        double blockSeconds = Math.Max(LeastBlockSeconds, 2 * meanLeadSeconds);
        int templates = Math.Min(NearTemplates.Most, bank.Templates.Count);
        double injectionCost =
            (WaveformCost * blockSeconds / LeastBlockSeconds) + (CostPerTemplateSecond * blockSeconds * templates);
        double affordedSeconds = injectionCost / (CostShare * (ConditioningCost + bank.Templates.Count));
        return new InjectionSchedule(seed, Math.Max(ShortestSlotSeconds, (int)Math.Ceiling(affordedSeconds)));
    }

    /// <summary>The injections of a range, each with a random stream of its own.</summary>
    public IEnumerable<(long Sample, SplitMix Random)> In(SampleRange range)
    {
        long slotSamples = (long)slotSeconds * SampleClock.RateHz;
        for (long slot = range.Start / slotSamples; slot * slotSamples < range.End; slot++)
        {
            var random = new SplitMix(SplitMix.At(_key, (ulong)slot));
            long second = (slot * slotSeconds) + (long)(slotSeconds * random.NextUniform());

            // In the middle half of a second, all its peaks fall in that second, and so in one chunk.
            long sample = (second * SampleClock.RateHz) + (long)(SampleClock.RateHz * (0.25 + (random.NextUniform() / 2)));
            if (range.Contains(sample))
            {
                yield return (sample, random);
            }
        }
    }
}
