namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>Brings raw strain to the working rate a chunk at a time, and turns filler into gaps.</summary>
internal sealed class StrainConditioner
{
    public const int ChunkSeconds = 1;

    /// <summary>The same as <see cref="MarginSamples"/>.</summary>
    public const double MarginSeconds = 2.0 / FlatFraction;

    /// <summary>A detector never gives one value for this part of a second, so such a run is filler.</summary>
    private const int FlatFraction = 32;

    private readonly Decimator _decimator;
    private readonly int _flatSamples;
    private readonly double[] _marked;
    private readonly double[] _conditioned;

    public StrainConditioner(int rawRateHz)
    {
        _decimator = new Decimator(rawRateHz);
        _flatSamples = rawRateHz / FlatFraction;
        _marked = new double[(ChunkSeconds * rawRateHz) + (2 * MarginSamples)];
        _conditioned = new double[ChunkSeconds * RateHz];
    }

    public int RateHz => _decimator.OutputRateHz;

    /// <summary>The raw samples on either side of a chunk. They show filler at its edge, and cover the decimator.</summary>
    public int MarginSamples => 2 * _flatSamples;

    /// <summary>The raw samples of a chunk with both margins.</summary>
    public int RawSamples => _marked.Length;

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<double> Condition(ReadOnlySpan<double> raw)
    {
        raw.CopyTo(_marked);
        MarkFlat(_marked);
        _decimator.Apply(_marked, MarginSamples, _conditioned);
        return _conditioned;
    }

    /// <summary>Any run that is long enough holds a probe, so only the probes need looking at.</summary>
    private void MarkFlat(Span<double> strain)
    {
        for (int probe = 1; probe < strain.Length; probe += _flatSamples / 2)
        {
            double value = strain[probe];
            if (value != strain[probe - 1])
            {
                continue;
            }

            int start = strain[..probe].LastIndexOfAnyExcept(value) + 1;
            int firstOther = strain[start..].IndexOfAnyExcept(value);
            int length = firstOther < 0 ? strain.Length - start : firstOther;
            if (length >= _flatSamples)
            {
                strain.Slice(start, length).Fill(double.NaN);
            }
        }
    }
}
