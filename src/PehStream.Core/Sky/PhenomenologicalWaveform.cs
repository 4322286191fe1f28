using System.Numerics;

namespace PehStream.Core.Sky;

/// <summary>The inspiral, merger and ringdown of two black holes without spin (Ajith et al. 2008, arXiv:0710.2335).</summary>
internal sealed class PhenomenologicalWaveform
{
    private const double SecondsPerSolarMass = 4.925490947e-6;

    private readonly double _massSeconds;

    /// <summary>The symmetric mass ratio.</summary>
    private readonly double _eta;
    private readonly double _mergerHz;
    private readonly double _ringdownHz;
    private readonly double _widthHz;
    private readonly double _cutOffHz;
    private readonly (int Order, double Coefficient)[] _phase;

    public PhenomenologicalWaveform(double firstSolar, double secondSolar)
    {
        _massSeconds = (firstSolar + secondSolar) * SecondsPerSolarMass;
        _eta = firstSolar * secondSolar / Math.Pow(firstSolar + secondSolar, 2);
        double Fit(double a, double b, double c) => (a * _eta * _eta) + (b * _eta) + c;

        _mergerHz = Fit(0.2974, 0.04481, 0.09556) / (Math.PI * _massSeconds);
        _ringdownHz = Fit(0.59411, 0.089794, 0.19111) / (Math.PI * _massSeconds);
        _widthHz = Fit(0.50801, 0.077515, 0.022369) / (Math.PI * _massSeconds);
        _cutOffHz = Fit(0.84845, 0.12848, 0.27299) / (Math.PI * _massSeconds);
        _phase =
        [
            (0, Fit(0.17516, 0.079483, -0.07239)),
            (2, Fit(-51.571, -17.595, 13.253)),
            (3, Fit(658.66, 178.03, -159.72)),
            (4, Fit(-3903.1, -774.93, 881.95)),
            (6, Fit(-24874, -1489.2, 4458.8)),
            (7, Fit(25196, 339.7, -3957.3)),
        ];
    }

    /// <summary>The time from a frequency to the merger, to leading order.</summary>
    public double SecondsFrom(double hz) => 5 * _massSeconds / (256 * _eta) * Math.Pow(Math.PI * _massSeconds * hz, -8.0 / 3);

    /// <summary>The Fourier amplitude, on an arbitrary scale, for a forward transform with exp(-2 pi i f t).</summary>
    public Complex At(double hz)
    {
        double velocity = Math.Cbrt(Math.PI * _massSeconds * hz);
        double phase = _phase.Sum(term => term.Coefficient * Math.Pow(velocity, term.Order - 5)) / _eta;
        return Complex.FromPolarCoordinates(AmplitudeAt(hz), phase);
    }

    /// <summary>A power law for the inspiral, another for the merger, and a Lorentzian for the ringdown.</summary>
    private double AmplitudeAt(double hz)
    {
        if (hz < _mergerHz)
        {
            return Math.Pow(hz / _mergerHz, -7.0 / 6);
        }

        if (hz < _ringdownHz)
        {
            return Math.Pow(hz / _mergerHz, -2.0 / 3);
        }

        if (hz >= _cutOffHz)
        {
            return 0;
        }

        double atRingdown = Math.Pow(_ringdownHz / _mergerHz, -2.0 / 3);
        double halfWidthsAway = 2 * (hz - _ringdownHz) / _widthHz;
        return atRingdown / (1 + Math.Pow(halfWidthsAway, 2));
    }
}
