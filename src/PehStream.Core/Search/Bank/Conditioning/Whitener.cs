using System.Numerics;
using System.Numerics.Tensors;
using FftFlat;
using PehStream.Core.Configuration;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>Whitens one detector's strain by overlap and save, and brings it to the rate that the search's band needs.</summary>
internal sealed class Whitener(int rateHz, SearchBand band)
{
    /// <summary>The strain that the filter must have taken in before its output counts.</summary>
    public const int SettlingSeconds = 3;

    private const int BlockSeconds = 16;
    private const int StepSeconds = BlockSeconds - SettlingSeconds;

    private readonly RealFourierTransform _forward = new(BlockSeconds * rateHz);
    private readonly RealFourierTransform _inverse = new(BlockSeconds * band.WhitenedRateHz);
    private readonly double[] _block = new double[(BlockSeconds * rateHz) + 2];
    private readonly Complex[] _gain = new Complex[(BlockSeconds * rateHz / 2) + 1];
    private readonly Complex[] _output = new Complex[(BlockSeconds * band.WhitenedRateHz / 2) + 1];

    /// <summary>The result starts <see cref="SettlingSeconds"/> after the input, which starts on some second.</summary>
    public WhitenedStrain Apply(ReadOnlySpan<double> input, long firstSecond, MeasuredSpectrum noise)
    {
        int whitenedRateHz = band.WhitenedRateHz;
        Transform(WhiteningKernel.For(noise, rateHz, band)).CopyTo(_gain);
        double[] kernel = ToWhitenedRate(_gain)[..(int)(WhiteningKernel.Seconds * whitenedRateHz)].ToArray();
        double length = Math.Sqrt(FixedOrder.Dot(kernel, kernel));
        TensorPrimitives.Divide(kernel, length, kernel);

        List<SampleRange> live = LiveStretches(input);
        float[] samples = new float[((long)input.Length * whitenedRateHz / rateHz) - (SettlingSeconds * whitenedRateHz)];
        foreach (SampleRange stretch in live)
        {
            for (long start = stretch.Start; start < stretch.End; start += StepSeconds * whitenedRateHz)
            {
                long end = Math.Min(stretch.End, start + (StepSeconds * whitenedRateHz));
                Span<double> block = Filter(input[InputIndex(start)..(InputIndex(end) + (SettlingSeconds * rateHz))]);
                Span<float> output = samples.AsSpan((int)start..(int)end);
                TensorPrimitives.ConvertTruncating<double, float>(
                    block.Slice(SettlingSeconds * whitenedRateHz, output.Length), output);
            }
        }

        return new WhitenedStrain(
            firstSecond + SettlingSeconds, whitenedRateHz, samples, live, kernel, length * rateHz / whitenedRateHz, noise);
    }

    /// <summary>The output samples for which the filter has settled. They start and end on the stream's clock.</summary>
    private List<SampleRange> LiveStretches(ReadOnlySpan<double> strain)
    {
        int inputPerTick = rateHz / SampleClock.RateHz;
        int outputPerTick = band.WhitenedRateHz / SampleClock.RateHz;
        List<SampleRange> live = [];
        for (int start = 0; start < strain.Length; start++)
        {
            int end = start;
            while (end < strain.Length && double.IsFinite(strain[end]))
            {
                end++;
            }

            int firstTick = (start + inputPerTick - 1) / inputPerTick;
            int endTick = (end / inputPerTick) - (SettlingSeconds * SampleClock.RateHz);
            if (endTick > firstTick)
            {
                live.Add(new SampleRange(firstTick * outputPerTick, endTick * outputPerTick));
            }

            start = end;
        }

        return live;
    }

    private int InputIndex(long outputIndex) => (int)(outputIndex * rateHz / band.WhitenedRateHz);

    private Span<double> Filter(ReadOnlySpan<double> input)
    {
        Span<Complex> spectrum = Transform(input, offset: input[0]);
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            spectrum[bin] *= _gain[bin];
        }

        return ToWhitenedRate(spectrum);
    }

    private Span<Complex> Transform(ReadOnlySpan<double> input, double offset = 0)
    {
        TensorPrimitives.Subtract(input, offset, _block);
        _block.AsSpan(input.Length).Clear();
        return _forward.Forward(_block);
    }

    /// <summary>Folding the top half of a spectrum on to the bottom keeps every second sample.</summary>
    private Span<double> ToWhitenedRate(ReadOnlySpan<Complex> spectrum)
    {
        double scale = (double)band.WhitenedRateHz / rateHz;
        bool folds = scale < 1;
        Array.Clear(_output);
        for (int bin = 0; bin < Math.Min(_output.Length, spectrum.Length); bin++)
        {
            _output[bin] = scale * (folds ? spectrum[bin] + Complex.Conjugate(spectrum[^(bin + 1)]) : spectrum[bin]);
        }

        return _inverse.Inverse(_output);
    }
}
