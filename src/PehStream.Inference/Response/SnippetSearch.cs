using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;

namespace PehStream.Inference.Response;

/// <summary>
/// The run's own noise, gate and filter on a short stretch, with the rest of the slice allowed for by its odds.
/// </summary>
internal sealed class SnippetSearch
{
    /// <summary>The kernels take whole vectors of windows, and at most a slice of them.</summary>
    private const int WindowStep = 16;

    /// <summary>The noise is made this many slices at a time.</summary>
    private const int StockSlices = 8;

    private readonly GaussianNoise _noise;
    private readonly Axis _snr;
    private readonly double _gateSigma;
    private readonly double _gateChanceOutside;
    private readonly float[] _stock;
    private long _position;
    private int _used;

    /// <summary>Snippets with about this many windows, from the stream of noise with this name.</summary>
    public SnippetSearch(SearchSettings search, Axis snr, int windows, string stream)
    {
        Filter = BuiltInFilters.Create(search);
        int wholeVectors = (windows + WindowStep - 1) / WindowStep;
        Windows = Math.Clamp(wholeVectors * WindowStep, 2 * WindowStep, SampleClock.SliceSamples);
        _noise = new GaussianNoise(seed: 0, $"response {stream}");
        _snr = snr;
        _gateSigma = search.GateSigma;
        int samplesOutside = Math.Max(0, SampleClock.SliceSamples - Samples);
        _gateChanceOutside = 1 - Math.Pow(Normal.CDF(0, 1, _gateSigma), samplesOutside);
        _stock = new float[StockSlices * SampleClock.SliceSamples];
        _used = _stock.Length;
    }

    public ScreenedFilter Filter { get; }

    public int Windows { get; }

    public int Samples => Windows + Filter.WindowSamples - 1;

    /// <summary>Fresh noise, which the caller may change.</summary>
    public Span<float> NextNoise()
    {
        if (_used + Samples > _stock.Length)
        {
            _noise.Fill(_position, _stock);
            _position += _stock.Length;
            _used = 0;
        }

        Span<float> snippet = _stock.AsSpan(_used, Samples);
        _used += Samples;
        return snippet;
    }

    /// <summary>The trigger of a window, with both rates cut by the chance that its slice fails the gate.</summary>
    public ResponseDraw Draw(ReadOnlySpan<float> snippet, LoudestWindow loudest, double hz, double matchedHz)
    {
        float amplitudeSigma = TensorPrimitives.Max(snippet.Slice(loudest.Start, Filter.WindowSamples));
        double chance = amplitudeSigma > _gateSigma ? 1 : GateChance(snippet, loudest);
        return new ResponseDraw(
            (short)_snr.BinOf(loudest.Snr),
            (short)Axis.Amplitude.BinOf(amplitudeSigma),
            (float)(hz * chance),
            (float)(matchedHz * chance));
    }

    /// <summary>The chance that a window's slice passes the gate, by this snippet or by the noise outside it.</summary>
    public double GateChance(ReadOnlySpan<float> snippet, LoudestWindow window) =>
        TensorPrimitives.Max(SliceAround(window, snippet)) > _gateSigma ? 1 : _gateChanceOutside;

    /// <summary>How many snippets cost as much as this many of the paper's, but never fewer than a twentieth of those.</summary>
    public static int Affordable(SearchSettings search, int windows, double draws)
    {
        // Costs are counted in samples.
        const double FixedSamples = 200;
        const double PaperSamples = 150;
        const double WeightsPerSample = 32;
        const double LeastShare = 0.05;

        bool isWeighted = search.Filter is FilterKind.Bandpass or FilterKind.Wiener;
        double samplesPerWindow = isWeighted ? Math.Max(1, search.WindowSamples / WeightsPerSample) : 1;
        double samples = (Math.Min(windows, SampleClock.SliceSamples) * samplesPerWindow) + search.WindowSamples;
        double share = (FixedSamples + PaperSamples) / (FixedSamples + samples);
        return (int)(draws * Math.Clamp(share, LeastShare, 1));
    }

    /// <summary>As much of a slice as the snippet holds, centred on a window where there is room.</summary>
    private ReadOnlySpan<float> SliceAround(LoudestWindow window, ReadOnlySpan<float> snippet)
    {
        int length = Math.Min(snippet.Length, SampleClock.SliceSamples);
        int centredStart = window.Start + ((Filter.WindowSamples - length) / 2);
        int start = Math.Clamp(centredStart, 0, snippet.Length - length);
        return snippet.Slice(start, length);
    }
}
