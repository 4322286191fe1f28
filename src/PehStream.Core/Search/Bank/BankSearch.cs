using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Sensitivity;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank;

/// <summary>
/// The search of strain. It leaves each channel with its whitened strain, its chunks' peaks, and its candidates.
/// </summary>
internal sealed class BankSearch : ISearch
{
    private readonly TemplateBank _bank;
    private readonly SearchSettings _settings;
    private readonly InputSettings _input;
    private readonly SearchPlan _plan;
    private readonly IChunkCache _cache;

    public BankSearch(Settings settings, TemplateBank bank, IChunkCache cache, VectorWidth width)
    {
        _bank = bank;
        _settings = settings.Search;
        _input = settings.Input;
        _plan = new SearchPlan(bank, settings.Search, settings.Detectors.Count);
        _cache = cache;
        Margins = Margins.None with { Strain = _plan.Margins };
        Stages =
        [
            SearchStage.OfEachDetector("match", () => NewMatch(width)),
            SearchStage.Shared("slice", channel => Slicer.Cut(channel, Margins)),
            SearchStage.Shared("gate", channel => channel.PassedParts.AddRange(channel.Parts)),
            SearchStage.Shared("filter", FindCandidates),
        ];
        if (settings.MeasuresSensitivity)
        {
            var sensitivity = new SensitivityPlan(settings, bank, _plan);
            Stages = [.. Stages, SearchStage.OfNetwork("sensitivity", () => new InjectionSearch(sensitivity, width).Run)];
        }
    }

    /// <summary>A trigger is one sample, and the loudest for a second around.</summary>
    public static SearchSettings Defaults { get; } = new() { WindowSamples = 1, ThresholdSnr = 5.5, ClusterSeconds = 1 };

    public Margins Margins { get; }

    public IReadOnlyList<SearchStage> Stages { get; }

    private static bool IsLive(DetectorChannel channel, long sample) =>
        float.IsFinite(channel.Samples(new SampleRange(sample, sample + 1))[0]);

    /// <summary>The samples of a part of the stream, with NaN in the gaps.</summary>
    private static void CopySamples(WhitenedStrain strain, SampleRange part, DetectorChannel channel)
    {
        int step = strain.RateHz / SampleClock.RateHz;
        long origin = strain.FirstSecond * SampleClock.RateHz;
        foreach (SampleRange live in strain.Live)
        {
            SampleRange copied = part.Intersect(new SampleRange(origin + (live.Start / step), origin + (live.End / step)));
            Span<float> samples = copied.IsEmpty ? [] : channel.Samples(copied);
            for (int i = 0, from = (int)(copied.Start - origin) * step; i < samples.Length; i++, from += step)
            {
                samples[i] = strain.Samples[from];
            }
        }
    }

    /// <summary>Detectors can differ in their rates, and that of a followed one is not known before its first frame.</summary>
    private Action<DetectorChannel> NewMatch(VectorWidth width)
    {
        ChunkSearch? search = null;
        return channel =>
        {
            if (channel.StrainToSearch is { } strain)
            {
                search = search?.StrainRateHz == strain.RateHz ? search : new ChunkSearch(_plan, strain.RateHz, width);
                Match(channel, chunk => search.Search(strain, chunk));
            }
        };
    }

    private void Match(DetectorChannel channel, Func<long, SearchedChunk?> search)
    {
        Batch batch = channel.Batch;
        int detector = Array.IndexOf(batch.Channels, channel);
        channel.Samples(batch.Covered).Fill(float.NaN);
        long firstChunk = _plan.Margins.BlockOf(batch.Range.Start);
        for (long chunk = firstChunk; chunk <= _plan.Margins.BlockOf(batch.Range.End - 1); chunk++)
        {
            if (_cache.Get(detector, chunk, () => search(chunk)) is { } searched)
            {
                channel.Chunks.Add(searched);
                SampleRange part = searched.Range.Intersect(batch.Covered);
                CopySamples(searched.Strain, chunk == firstChunk ? part with { Start = batch.Covered.Start } : part, channel);
            }
        }

        LiveData.Find(channel);
    }

    private TemplateMatch MatchOf(in SnrPeak peak) => new(_bank.Templates[peak.Template].Binary, peak.Chisq, peak.ReweightedSnr);

    private void FindCandidates(DetectorChannel channel)
    {
        SampleRange range = channel.Batch.Range;
        foreach (SearchedChunk chunk in SearchedChunk.AllOf(channel))
        {
            foreach (ref readonly SnrPeak peak in chunk.PeaksIn(range with { Start = range.Start - 1 }).Span)
            {
                if (peak.Snr < _settings.ThresholdSnr)
                {
                    continue;
                }

                long sample = Math.Min(SampleClock.ToSamples(peak.Seconds), chunk.Range.End - 1);
                double score = _input.HasBank ? peak.ReweightedSnr : peak.Snr;
                if (score >= _settings.ThresholdSnr && range.Contains(sample) && IsLive(channel, sample))
                {
                    var candidate = new Candidate(sample - _settings.LeadSamples, sample, score, peak.Snr, InjectionId: null);
                    channel.Candidates.Add(candidate with { Match = _input.HasTemplateColumns ? MatchOf(peak) : null });
                }
            }
        }
    }
}
