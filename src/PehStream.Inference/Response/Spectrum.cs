namespace PehStream.Inference.Response;

/// <summary>The rate of triggers in each bin of SNR or amplitude.</summary>
internal sealed class Spectrum
{
    private readonly double[] _binHz;
    private readonly double[] _aboveHz;

    /// <summary>A bin that sampling left below zero is taken as empty.</summary>
    public Spectrum(Axis axis, double[] binHz)
    {
        Axis = axis;
        _binHz = Array.ConvertAll(binHz, rate => Math.Max(0, rate));
        _aboveHz = SumsFromTop(_binHz);
    }

    public Axis Axis { get; }

    public ReadOnlySpan<double> BinHz => _binHz;

    public double TotalHz => _aboveHz[0];

    /// <summary>For each bin, and one past the last, the sum of it and all after it.</summary>
    public static double[] SumsFromTop(ReadOnlySpan<double> bins)
    {
        double[] sums = new double[bins.Length + 1];
        for (int i = bins.Length - 1; i >= 0; i--)
        {
            sums[i] = sums[i + 1] + bins[i];
        }

        return sums;
    }

    public double HzInBinOf(double value) => _binHz[Axis.BinOf(value)];

    /// <summary>Within a bin, the rate above is taken to fall exponentially.</summary>
    public double AboveHz(double value)
    {
        int bin = Axis.BinOf(value);
        double part = Math.Min(1, Axis.PositionOf(value) - bin);
        return _aboveHz[bin] > 0 ? _aboveHz[bin] * Math.Pow(_aboveHz[bin + 1] / _aboveHz[bin], part) : 0;
    }
}
