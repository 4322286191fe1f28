using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>The emulated detector. It keeps no state, so any number of threads can fill batches at once.</summary>
internal sealed class Emulator
{
    private readonly GaussianNoise _noise;
    private readonly LockSchedule _locks;
    private readonly PulseSource[] _sources;
    private readonly bool _losesLock;
    private readonly long _reachSamples;

    public Emulator(Settings settings)
    {
        DetectorSettings detector = settings.Detector;
        IEnumerable<PulseSource> mergers = Population
            .AllOf(settings)
            .Select(each => new MergerSource(settings.Seed, detector.Ifo, each));
        _noise = new GaussianNoise(settings.Seed, detector.Ifo);
        _locks = new LockSchedule(settings.Seed, detector);
        _sources = [.. mergers.Append(new GlitchSource(settings.Seed, detector)).Where(source => source.RateHz > 0)];
        _losesLock = detector.DutyCycle < 1;
        _reachSamples =
            2 + (long)(GaussianPulse.ReachHalfWidths * _sources.Select(each => each.MaxHalfWidthSamples).DefaultIfEmpty().Max());
    }

    public double PulseRateHz => _sources.Sum(source => source.RateHz);

    /// <summary>Fills the batch with noise while the detector is in lock, and with NaN while it is not.</summary>
    public void MakeNoise(Batch batch)
    {
        _locks.AddLocked(batch.Covered, batch.LiveRanges);
        long filled = batch.Covered.Start;
        foreach (SampleRange live in batch.LiveRanges)
        {
            batch.Samples(new SampleRange(filled, live.Start)).Fill(float.NaN);
            _noise.Fill(live.Start, batch.Samples(live));
            filled = live.End;
        }

        batch.Samples(batch.Covered with { Start = filled }).Fill(float.NaN);
    }

    /// <summary>Adds every pulse that peaks in lock and reaches into the batch.</summary>
    public void Inject(Batch batch)
    {
        var near = new SampleRange(Math.Max(0, batch.Covered.Start - _reachSamples), batch.Covered.End + _reachSamples);
        if (_losesLock)
        {
            List<SampleRange> locks = [];
            _locks.AddLocked(near, locks);
            foreach (SampleRange live in locks)
            {
                AddPulses(live, batch.Pulses);
            }
        }
        else
        {
            AddPulses(near, batch.Pulses);
        }

        Span<float> samples = batch.Samples(batch.Covered);
        foreach (ref readonly Pulse pulse in CollectionsMarshal.AsSpan(batch.Pulses))
        {
            GaussianPulse.Add(
                samples, pulse.Sample - batch.Covered.Start, pulse.Fraction, pulse.AmplitudeSigma, pulse.HalfWidthSamples);
        }
    }

    private void AddPulses(SampleRange range, List<Pulse> pulses)
    {
        int first = pulses.Count;
        foreach (PulseSource source in _sources)
        {
            source.AddPulses(range, pulses);
        }

        if (_sources.Length > 1)
        {
            CollectionsMarshal
                .AsSpan(pulses)[first..]
                .Sort(static (a, b) => (a.Sample, a.Fraction).CompareTo((b.Sample, b.Fraction)));
        }
    }
}
