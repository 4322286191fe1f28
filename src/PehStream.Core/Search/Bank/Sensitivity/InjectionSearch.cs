using System.Numerics;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Events;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>
/// One worker's measure of the search's sensitivity. It adds a merger to a copy of each live detector's strain, and puts that
/// through the same gate, filters, vetoes and rank. The real triggers and events never see it.
/// </summary>
internal sealed class InjectionSearch(SensitivityPlan plan, VectorWidth width)
{
    /// <summary>The strain that is copied reaches this far past an injection's second, and before its longest template.</summary>
    private const int MarginSeconds = 3;

    private readonly PeakFinder _finder = new(plan.Band, width);
    private readonly WhitenedWave _wave = new();

    public void Run(Batch batch)
    {
        foreach ((long sample, SplitMix random) in batch.IsGap ? [] : plan.Schedule.In(batch.Range))
        {
            Listening[] live = [.. LiveAt(sample, batch)];
            if (live.Length >= 2 && Inject(sample, live, random) is { } found)
            {
                batch.FoundInjections.Add(found);
            }
        }
    }

    /// <summary>Strain that looks whitened has lost its scale, and so says nothing of distances.</summary>
    private static IEnumerable<Listening> LiveAt(long sample, Batch batch) =>
        batch.Channels
            .SelectMany((channel, detector) => SearchedChunk.AllOf(channel).Select(chunk => new Listening(detector, chunk)))
            .Where(each => each.Chunk.Range.Contains(sample) && !each.Chunk.Strain.Noise.LooksWhitened)
            .Where(each => each.Chunk.Strain.LiveAround(SampleClock.ToSeconds(sample)) is not null);

    private static SampleRange SecondOf(long sample)
    {
        long start = sample - (sample % SampleClock.RateHz);
        return new SampleRange(start, start + SampleClock.RateHz);
    }

    private FoundInjection? Inject(long sample, Listening[] live, SplitMix random)
    {
        (Site, Func<Binary, double>)[] detectors =
            Array.ConvertAll(live, each => (plan.Sites[each.Detector], plan.Snr.In(each.Chunk.Strain.Noise)));
        if (plan.Draw.Next(detectors, ref random) is not { } drawn)
        {
            return null;
        }

        Binary binary = BinaryDraw.WithSpins(drawn.HeavierSolar, drawn.LighterSolar, plan.Population, drawn.Redshift, ref random);
        if (!SmoothTemplate.Reaches(binary, plan.Band))
        {
            return null;
        }

        double amplitude = 1 / (SmoothTemplate.AmplitudeScale * plan.Cosmology.LuminosityDistanceMpc(drawn.Redshift));
        var factor = Complex.FromPolarCoordinates(amplitude, Math.Tau * random.NextUniform());
        var wave = new Wave(sample, drawn, SmoothTemplate.Of(binary, plan.Band), factor, plan.Templates.Of(binary));
        SpanFilters filters = plan.FiltersOf(wave.NearTemplates);
        var span = new LiveSpan(SecondOf(sample), live.Aggregate(default(DetectorSet), (set, each) => set.With(each.Detector)));
        double rank = BestRank(live.SelectMany(each => PeaksWith(wave, each, filters)), span);

        // One event stands for a second, so a merger adds none where the strain had much the same without it.
        if (rank == 0 || BestRank(live.SelectMany(each => each.PeaksIn(span.Range)), span) > rank / 2)
        {
            return null;
        }

        return new FoundInjection(
            plan.StartGps + SampleClock.ToSeconds(sample),
            span.Live,
            (float)rank,
            (float)drawn.HeavierSolar,
            (float)drawn.LighterSolar,
            (float)drawn.Redshift,
            Weight: (float)(drawn.VolumeGpc3 * plan.Schedule.SlotYears));
    }

    private IEnumerable<DetectorPeak> PeaksWith(Wave wave, Listening detector, SpanFilters filters)
    {
        long second = wave.Sample / SampleClock.RateHz;
        int leadSeconds = MarginSeconds + (int)filters.Mergers.Templates.Max(template => template.LeadSeconds);
        WhitenedStrain copy = detector.Chunk.Ungated.Cut(second - leadSeconds, second + MarginSeconds);
        Add(wave, plan.Sites[detector.Detector], copy);

        WhitenedStrain gated = _finder.Gate(copy, filters);
        FilterOutput found = _finder.Filter(gated, second, filters);
        _finder.Weigh(found, gated, second, filters, detector.Chunk.Counts.Only(wave.NearTemplates));
        return found.Peaks.Select(
            peak => new DetectorPeak(detector.Detector, peak with { Template = wave.NearTemplates[peak.Template] }));
    }

    /// <summary>Whitening is linear, so a wave can be whitened apart and then added.</summary>
    private void Add(Wave wave, Site site, WhitenedStrain strain)
    {
        var response = SiteResponse.Of(site, wave.Drawn.Position);
        double arrivalSeconds = SampleClock.ToSeconds(wave.Sample) + response.DelaySeconds;
        Complex factor = wave.Factor * response.AntennaFor(wave.Drawn.CosInclination) * strain.KernelGain;

        // The wave's samples repeat, so they start no sooner than it does.
        long first = Math.Max(0, strain.IndexAt(arrivalSeconds - wave.Shape.LeadSeconds - 1));
        ReadOnlySpan<double> samples = _wave.Make(wave.Shape, factor, arrivalSeconds - strain.SecondsAt(first), strain);
        foreach (SampleRange live in strain.Live)
        {
            for (long index = Math.Max(first, live.Start); index < live.End; index++)
            {
                strain.Samples[index] += (float)samples[(int)(index - first)];
            }
        }
    }

    /// <summary>The highest rank of the events that some peaks make, or 0 if they make none.</summary>
    private double BestRank(IEnumerable<DetectorPeak> peaks, LiveSpan span)
    {
        var coincider = new Coincider(plan.Rule, steps: 0);
        foreach (DetectorPeak peak in peaks.OrderBy(peak => peak.Seconds))
        {
            coincider.Add(peak);
        }

        var liveTime = new LiveHistory();
        liveTime.Add(span);
        double afterSeconds = SampleClock.ToSeconds(span.Range.End) + 1;
        return coincider.EventsBefore(afterSeconds, liveTime).Select(found => found.Rank).DefaultIfEmpty().Max();
    }

    /// <summary>A live detector, by its place in the network.</summary>
    private readonly record struct Listening(int Detector, SearchedChunk Chunk)
    {
        public DetectorPeak[] PeaksIn(SampleRange range)
        {
            int detector = Detector;
            return Array.ConvertAll(Chunk.PeaksIn(range).ToArray(), peak => new DetectorPeak(detector, peak));
        }
    }

    /// <summary>An injection's waveform, what that is multiplied by, and the templates that search for it.</summary>
    private sealed record Wave(long Sample, DrawnInjection Drawn, Template Shape, Complex Factor, int[] NearTemplates);
}
