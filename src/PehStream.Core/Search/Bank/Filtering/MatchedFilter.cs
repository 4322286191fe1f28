using System.Numerics;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>The matched filter, for blocks of one length: from whitened strain and templates to the peaks of their SNR.</summary>
internal sealed class MatchedFilter(int blockSeconds, int snrRateHz, VectorWidth width)
{
    /// <summary>A peak is the loudest of its template's SNR for this long on each side.</summary>
    private const double PeakReachSeconds = 1.0 / 16;

    private readonly BlockSpectra _spectra = new(blockSeconds, snrRateHz, width);
    private readonly TemplateSpectrum _template = new(blockSeconds, snrRateHz, width);
    private readonly InverseTransform _snr = new(blockSeconds * snrRateHz, width);
    private readonly List<Block> _blocks = [];
    private readonly LoudSamples _loudSamples = new(reach: (int)(PeakReachSeconds * snrRateHz));

    /// <summary>Adds the peaks of some of a plan's templates in its span, template by template.</summary>
    public void Apply(WhitenedStrain strain, double startSeconds, FilterPlan plan, int group, FilterOutput output)
    {
        (BlockLayout layout, int[] templates) = plan.Groups[group];
        LoadBlocks(strain, startSeconds, plan.SpanSeconds, layout);
        foreach (int index in _blocks.Count > 0 ? templates : [])
        {
            _template.Load(plan.Templates[index], _spectra.NoiseWeights);
            if (!(_template.Norm > 0))
            {
                continue;
            }

            double ownSnr = 2 * _template.Norm * strain.KernelGain / blockSeconds;
            output.Noise[index] = new TemplateNoise((float)Math.Log(ownSnr), (float)_template.BandwidthHz);
            float powerLimit = (float)(Math.Pow(plan.FloorSnr * _template.Norm, 2) * PowerLeftBetweenSamples());
            for (int block = 0; block < _blocks.Count; block++)
            {
                _snr.Apply(_spectra[block], _template.Conjugate, powerLimit);
                foreach (int sample in _loudSamples.MaximaIn(_snr, _blocks[block].First, _blocks[block].End))
                {
                    AddPeak(strain, plan, index, block, sample, output);
                }
            }
        }
    }

    /// <summary>The share of a peak's power that a sample has, a third of a step away. Few peaks lose more.</summary>
    private double PowerLeftBetweenSamples() =>
        Math.Max(0.7, 1 - Math.Pow(Math.Tau * _template.BandwidthHz / (3 * snrRateHz), 2));

    /// <summary>Blocks without live data are left out.</summary>
    private void LoadBlocks(WhitenedStrain strain, double startSeconds, double spanSeconds, BlockLayout layout)
    {
        _spectra.Use(strain);
        _blocks.Clear();
        int spanSamples = (int)(spanSeconds * snrRateHz);
        int step = (spanSamples + layout.Blocks - 1) / layout.Blocks;
        int lead = _snr.Length - step - (int)(layout.TailSeconds * snrRateHz);
        for (int first = 0; first < spanSamples; first += step)
        {
            var block =
                new Block(startSeconds + ((double)(first - lead) / snrRateHz), lead, lead + Math.Min(step, spanSamples - first));
            var own = new SampleRange(strain.IndexAt(SecondsAt(block, block.First)), strain.IndexAt(SecondsAt(block, block.End)));
            if (strain.Live.Any(live => !live.Intersect(own).IsEmpty))
            {
                _spectra.Load(_blocks.Count, block.StartSeconds);
                _blocks.Add(block);
            }
        }
    }

    private double SecondsAt(Block block, double sample) => block.StartSeconds + (sample / snrRateHz);

    private void AddPeak(WhitenedStrain strain, FilterPlan plan, int index, int block, int sample, FilterOutput output)
    {
        (double top, double modulus, double nearSample, Complex near) = SnrInterpolator.Top(_snr, sample);
        double snr = modulus / _template.Norm;

        // A peak must not leave its block, or it could fall in a span that has been dealt with.
        double seconds = SecondsAt(_blocks[block], Math.Clamp(top, _blocks[block].First, _blocks[block].End - 0.01));
        if (snr < plan.FloorSnr || strain.LiveAround(seconds) is not { } live)
        {
            return;
        }

        double radians = near.Phase + (Math.Tau * _template.MeanHz * (top - nearSample) / snrRateHz);
        double chisq = double.NaN;

        // Where the data start after the template does, it starts at a higher frequency.
        double startHz = plan.Templates[index].HzAt(seconds - strain.SecondsAt(live.Start));
        if (snr >= plan.TestedSnr || startHz > 0)
        {
            (Complex exact, chisq) = ChiSquared.Test(_spectra[block], _template, top / snrRateHz, startHz);
            (snr, radians) = (exact.Magnitude, exact.Phase);
        }

        if (snr >= plan.FloorSnr)
        {
            output.Peaks.Add(new SnrPeak(seconds, index, (float)snr, (float)radians, (float)chisq, output.Noise[index].LogSigma));
        }
    }

    /// <summary>A block's start, and the samples of its SNR that it answers for.</summary>
    private readonly record struct Block(double StartSeconds, int First, int End);
}
