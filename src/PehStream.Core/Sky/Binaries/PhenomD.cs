using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>
/// The IMRPhenomD waveform of Khan et al. 2016 (arXiv:1508.07253). The plus polarisation of a binary seen face on is
/// amplitude times exp(-i phase), for a transform with exp(-2 pi i f t). It merges near time zero.
/// </summary>
internal sealed class PhenomD
{
    private const double CutMf = 0.2;
    private const double SecondsPerMpc = 3.085677581491367e22 / 299_792_458;

    private readonly double _massSeconds;
    private readonly double _newtonianAt1Mpc;
    private readonly PhenomAmplitude _amplitude;
    private readonly PhenomPhase _phase;

    public PhenomD(Binary binary)
    {
        var ringdown = Ringdown.Of(binary);
        _massSeconds = binary.MassSeconds;
        _newtonianAt1Mpc = Math.Sqrt(5 * Math.PI * binary.Eta / 24) * _massSeconds * _massSeconds / SecondsPerMpc;
        _amplitude = new PhenomAmplitude(binary, ringdown);
        _phase = new PhenomPhase(binary, ringdown, _amplitude.PeakMf);
        DecaySeconds = _massSeconds / (Math.Tau * ringdown.DampingMf);
    }

    /// <summary>The model has no amplitude from here on.</summary>
    public double CutHz => CutMf / _massSeconds;

    /// <summary>The time in which the ringdown falls by a factor of e.</summary>
    public double DecaySeconds { get; }

    /// <summary>In strain per hertz, at a luminosity distance of 1 Mpc and a frequency above zero.</summary>
    public double AmplitudeAt(double hz)
    {
        double mf = hz * _massSeconds;
        if (mf >= CutMf)
        {
            return 0;
        }

        double speed = Math.Cbrt(Math.PI * mf);
        double newtonian = _newtonianAt1Mpc / (Math.PI * mf * Math.Sqrt(speed));
        return newtonian * _amplitude.At(mf, speed);
    }

    public double PhaseRadiansAt(double hz) => _phase.At(hz * _massSeconds);

    /// <summary>When the wave passes through a frequency. That is below zero during the inspiral.</summary>
    public double SecondsAt(double hz) => _phase.SlopeAt(hz * _massSeconds) * _massSeconds / Math.Tau;
}
