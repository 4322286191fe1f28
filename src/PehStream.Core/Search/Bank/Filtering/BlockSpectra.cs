using System.Numerics.Tensors;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>
/// The spectra of the blocks of one length in a stretch of strain, weighted by the noise, so that each needs only to be
/// multiplied by a template's. Its memory is reused for one stretch after another.
/// </summary>
internal sealed class BlockSpectra
{
    private readonly int _blockSeconds;
    private readonly InverseTransform _transform;
    private readonly ComplexSeries _samples;
    private readonly ComplexSeries _ones;
    private readonly ComplexSeries _gain;
    private readonly List<ComplexSeries> _spectra = [];
    private WhitenedStrain? _strain;

    public BlockSpectra(int blockSeconds, int snrRateHz, VectorWidth width)
    {
        int bins = blockSeconds * snrRateHz;
        _blockSeconds = blockSeconds;
        _transform = new InverseTransform(2 * bins, width);
        _samples = new ComplexSeries(2 * bins);
        _ones = new ComplexSeries(2 * bins);
        _ones.Real.Fill(1);
        _gain = new ComplexSeries(bins);
        NoiseWeights = new float[bins];
    }

    /// <summary>
    /// Half the mean power of noise in each bin. A template's power times these, summed, is its SNR's variance.
    /// </summary>
    public float[] NoiseWeights { get; }

    public ComplexSeries this[int block] => _spectra[block];

    /// <summary>Makes it ready for blocks of this strain.</summary>
    public void Use(WhitenedStrain strain)
    {
        if (ReferenceEquals(strain, _strain))
        {
            return;
        }

        _strain = strain;
        _samples.Real.Clear();
        TensorPrimitives.ConvertTruncating<double, float>(strain.Kernel, _samples.Real);
        ConjugateSpectrum(_gain);
        double scale = strain.KernelGain * strain.KernelGain * _samples.Length * strain.RateHz / 4;
        ReadOnlySpan<float> real = _gain.Real;
        ReadOnlySpan<float> imaginary = _gain.Imaginary;
        for (int bin = 0; bin < NoiseWeights.Length; bin++)
        {
            double gainPower = ((double)real[bin] * real[bin]) + ((double)imaginary[bin] * imaginary[bin]);
            NoiseWeights[bin] = (float)(scale * gainPower * gainPower * strain.Noise.PowerAt((double)bin / _blockSeconds));
        }
    }

    /// <summary>Works out one block, from the time at which it starts. Blocks are numbered from zero without a gap.</summary>
    public void Load(int block, double startSeconds)
    {
        if (block == _spectra.Count)
        {
            _spectra.Add(new ComplexSeries(_gain.Length));
        }

        _strain!.CopyFrom(startSeconds, _samples.Real);
        ComplexSeries spectrum = _spectra[block];
        ConjugateSpectrum(spectrum);

        // The template must be whitened too, and that is the same as whitening the strain again backwards in time.
        for (nint bin = 0; bin < spectrum.Length; bin += Lanes256.Count)
        {
            var conjugate = ComplexVector<Lanes256>.Load(ref spectrum.FirstReal, ref spectrum.FirstImaginary, bin);
            var strain = new ComplexVector<Lanes256>(conjugate.Real, Lanes256.Of(0) - conjugate.Imaginary);
            (strain * ComplexVector<Lanes256>.Load(ref _gain.FirstReal, ref _gain.FirstImaginary, bin))
                .Store(ref spectrum.FirstReal, ref spectrum.FirstImaginary, bin);
        }
    }

    /// <summary>The inverse transform of real samples is the conjugate of their spectrum.</summary>
    private void ConjugateSpectrum(ComplexSeries conjugate)
    {
        _transform.Apply(_samples, _ones);
        ReadOnlySpan<int> places = _transform.Tables.Places;
        ReadOnlySpan<float> real = _transform.Values.Real;
        ReadOnlySpan<float> imaginary = _transform.Values.Imaginary;
        Span<float> realOut = conjugate.Real;
        Span<float> imaginaryOut = conjugate.Imaginary;
        for (int bin = 0; bin < realOut.Length; bin++)
        {
            realOut[bin] = real[places[bin]];
            imaginaryOut[bin] = imaginary[places[bin]];
        }
    }
}
