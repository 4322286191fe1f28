using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>The frequencies on which waveforms are sketched, with the weight that a noise curve gives each.</summary>
internal sealed class SketchGrid
{
    private readonly double[] _weights;
    private readonly double _sortingHz;

    public SketchGrid(AsdCurve noise, SearchBand band)
    {
        double logStep = Math.Log(band.HighHz / band.LowHz) / Sketch.Points;
        Hz = [.. Enumerable.Range(0, Sketch.Points).Select(point => (float)(band.LowHz * Math.Exp((point + 0.5) * logStep)))];
        _weights = [.. Hz.Select(hz => Math.Sqrt(4 * hz * logStep) / noise.At(hz))];

        // A quarter of an inspiral's power has come by here, and how long it then lasts is what the data measure best.
        double[] powers = [.. Hz.Zip(_weights, (hz, weight) => weight * weight * Math.Pow(hz, -7.0 / 3))];
        _sortingHz = Hz[Enumerable.Range(0, Sketch.Points).First(point => powers[..(point + 1)].Sum() >= powers.Sum() / 4)];
    }

    public float[] Hz { get; }

    public Sketch SketchOf(Binary binary)
    {
        var waveform = new PhenomD(binary);
        Span<double> amplitudes = stackalloc double[Sketch.Points];
        float[] radians = new float[Sketch.Points];
        double power = 0;
        for (int point = 0; point < Sketch.Points && Hz[point] < waveform.CutHz; point++)
        {
            amplitudes[point] = waveform.AmplitudeAt(Hz[point]) * _weights[point];
            radians[point] = (float)waveform.PhaseRadiansAt(Hz[point]);
            power += amplitudes[point] * amplitudes[point];
        }

        double snrAt1Mpc = Math.Sqrt(power);
        float[] shape = new float[Sketch.Points];
        for (int point = 0; point < Sketch.Points && power > 0; point++)
        {
            shape[point] = (float)(amplitudes[point] / snrAt1Mpc);
        }

        double chirpSeconds = -waveform.SecondsAt(Math.Min(_sortingHz, waveform.CutHz));
        return new Sketch(binary, shape, radians, snrAt1Mpc, chirpSeconds);
    }
}
