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

    private readonly GaussianNoise _noise;
    private readonly Axis _snr;
    private readonly double _gateSigma, _gateChanceOutside;
    private readonly float[] _stock;
    private long _position;
    private int _used;

    /// <summary>Snippets with about this many windows, from the stream of noise with this name.</summary>
    public SnippetSearch(SearchSettings search, Axis snr, int windows, string stream)
    {
        Filter = BuiltInFilters.Create(search);
        Windows = Math.Clamp((windows + WindowStep - 1) / WindowStep * WindowStep, 2 * WindowStep, SampleClock.SliceSamples);
        _noise = new GaussianNoise(seed: 0, $"response {stream}");
        _snr = snr;
        _gateSigma = search.GateSigma;
        _gateChanceOutside = 1 - Math.Pow(Normal.CDF(0, 1, _gateSigma), Math.Max(0, SampleClock.SliceSamples - Samples));
        _stock = new float[8 * SampleClock.SliceSamples];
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
            (_position, _used) = (_position + _stock.Length, 0);
        }

        _used += Samples;
        return _stock.AsSpan(_used - Samples, Samples);
    }

    /// <summary>The trigger of a window, with both rates cut by the chance that its slice fails the gate.</summary>
    public ResponseDraw Draw(ReadOnlySpan<float> snippet, LoudestWindow loudest, double hz, double matchedHz)
    {
        float amplitude = TensorPrimitives.Max(snippet.Slice(loudest.Start, Filter.WindowSamples));
        int sliceLength = Math.Min(snippet.Length, SampleClock.SliceSamples);
        int sliceStart = Math.Clamp(loudest.Start + ((Filter.WindowSamples - sliceLength) / 2), 0, snippet.Length - sliceLength);
        bool passes = amplitude > _gateSigma || TensorPrimitives.Max(snippet.Slice(sliceStart, sliceLength)) > _gateSigma;
        double chance = passes ? 1 : _gateChanceOutside;
        return new ResponseDraw(
            (short)_snr.BinOf(loudest.Snr),
            (short)Axis.Amplitude.BinOf(amplitude),
            (float)(hz * chance),
            (float)(matchedHz * chance));
    }

    /// <summary>How many snippets cost as much as this many of the paper's, but never fewer than a twentieth of those.</summary>
    public static int Affordable(SearchSettings search, int windows, double draws)
    {
        const double FixedSamples = 200, PaperSamples = 150;
        bool isWeighted = search.Filter is FilterKind.Bandpass or FilterKind.Wiener;
        double samples =
            (Math.Min(windows, SampleClock.SliceSamples) * (isWeighted ? Math.Max(1, search.WindowSamples / 32.0) : 1))
            + search.WindowSamples;
        return (int)(draws * Math.Clamp((FixedSamples + PaperSamples) / (FixedSamples + samples), 0.05, 1));
    }
}
