using System.Numerics.Tensors;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// One detector's own strain: noise, drift, mains lines, glitches and lock losses. It is made in blocks on a fixed grid, each
/// from the seed alone, so that no way of cutting the reads changes a bit.
/// </summary>
internal sealed class EmulatedStrain : IRawStrain
{
    private const int BlockSeconds = ColouredNoise.BlockSeconds;

    private readonly ColouredNoise _noise;
    private readonly RangeDrift _drift;
    private readonly double[]? _humSecond;
    private readonly StrainGlitchStream _glitches;
    private readonly GlitchMaker _glitchMaker;
    private readonly LockSchedule _locks;
    private readonly List<SampleRange> _locked = [];
    private readonly double[] _block;
    private long _blockIndex = -1;

    public EmulatedStrain(Settings settings, DetectorSettings detector, AsdCurve curve)
    {
        RateHz = settings.Emulator.RateHz;
        _noise = new ColouredNoise(new GaussianNoise(settings.Seed, detector.Ifo), curve, RateHz);
        _drift = new RangeDrift(settings.Seed, detector);
        _humSecond = detector.HasMainsLines ? MainsLines.OneSecond(settings.Seed, detector, curve, RateHz) : null;
        _glitches = new StrainGlitchStream(settings.Seed, detector);
        _glitchMaker = new GlitchMaker(curve, _drift, RateHz);
        _locks = new LockSchedule(settings.Seed, detector);
        _block = new double[BlockSeconds * RateHz];
    }

    public int RateHz { get; }

    public void Read(long offset, Span<double> strain)
    {
        int filled = (int)Math.Clamp(-offset, 0, strain.Length);
        strain[..filled].Fill(double.NaN);
        while (filled < strain.Length)
        {
            (long index, long skip) = Math.DivRem(offset + filled, _block.Length);
            if (index != _blockIndex)
            {
                MakeBlock(index);
                _blockIndex = index;
            }

            int count = Math.Min(strain.Length - filled, _block.Length - (int)skip);
            _block.AsSpan((int)skip, count).CopyTo(strain[filled..]);
            filled += count;
        }
    }

    private void MakeBlock(long index)
    {
        const int ClockSamples = BlockSeconds * SampleClock.RateHz;
        var range = new SampleRange(index * ClockSamples, (index + 1) * ClockSamples);
        _locked.Clear();
        _locks.AddLocked(range, _locked);
        if (_locked.Count > 0)
        {
            _noise.Fill(index, _block);
            AddDriftAndHum(index * BlockSeconds, _block);
            AddGlitches(range, _block);
        }

        int gapStart = 0;
        foreach (SampleRange locked in _locked)
        {
            int gapEnd = (int)ToOffset(locked.Start - range.Start);
            _block.AsSpan(gapStart..gapEnd).Fill(double.NaN);
            gapStart = (int)ToOffset(locked.End - range.Start);
        }

        _block.AsSpan(gapStart).Fill(double.NaN);
    }

    private void AddDriftAndHum(long firstSecond, Span<double> strain)
    {
        for (int i = 0; i < BlockSeconds; i++)
        {
            Span<double> second = strain.Slice(i * RateHz, RateHz);
            _drift.Apply(firstSecond + i, second);
            if (_humSecond is not null)
            {
                TensorPrimitives.Add(second, _humSecond, second);
            }
        }
    }

    private void AddGlitches(SampleRange range, Span<double> strain)
    {
        const int ReachSamples = GlitchShape.LongestHalfSeconds * SampleClock.RateHz;
        foreach (StrainGlitch glitch in _glitches.InLock(new SampleRange(range.Start - ReachSamples, range.End + ReachSamples)))
        {
            _glitchMaker.Add(glitch, ToOffset(range.Start), strain);
        }
    }

    private long ToOffset(long clockSamples) => clockSamples * (RateHz / SampleClock.RateHz);
}
