using System.Buffers;
using System.Numerics.Tensors;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Strain, recorded or emulated, with the mergers of a sky added. Each wave is made whole and they are added in order of time,
/// so that no way of cutting the reads changes a bit.
/// </summary>
internal sealed class InjectedStrain(IRawStrain inner, Site site, StrainSky sky) : IRawStrain
{
    /// <summary>Waves are listed this far ahead of need, so that short reads do not work each one out again and again.</summary>
    private const int ListedAheadSamples = 256 * SampleClock.RateHz;

    private readonly WaveMaker _maker = new();

    /// <summary>The samples of the waves that go on beyond the last read, in arrays from the shared pool.</summary>
    private readonly Dictionary<GivenMerger, (SampleRange Offsets, double[] Samples)> _inProgress = [];

    private (SampleRange Range, ArrivingWave[] Waves) _listed = (default, []);

    public int RateHz => inner.RateHz;

    public void Read(long offset, Span<double> strain)
    {
        inner.Read(offset, strain);

        // A gap needs no mergers, and a recording may not know its rate before it has had data.
        if (!HasData(strain))
        {
            return;
        }

        var read = new SampleRange(offset, offset + strain.Length);
        foreach (ArrivingWave wave in WavesIn(Near(read)))
        {
            SampleRange shared = wave.Offsets.Intersect(read);
            if (!shared.IsEmpty && !wave.Chirp.IsSilent)
            {
                Span<double> target = strain.Slice((int)(shared.Start - offset), (int)shared.Length);
                ReadOnlySpan<double> samples = SamplesOf(wave, read);
                TensorPrimitives.Add(target, samples.Slice((int)(shared.Start - wave.Offsets.Start), target.Length), target);
            }
        }

        ForgetAllBut(read.End);
    }

    private static bool HasData(ReadOnlySpan<double> strain)
    {
        foreach (double sample in strain)
        {
            if (!double.IsNaN(sample))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Where on the stream's clock a merger could reach a read. A spare second covers the delay.
    /// </summary>
    private SampleRange Near(SampleRange read) => new(
        SampleClock.ToSamples(((double)read.Start / RateHz) - Chirp.LongestTrailSeconds - 1),
        SampleClock.ToSamples(((double)read.End / RateHz) + Chirp.LongestLeadSeconds + 1));

    /// <summary>Those of the mergers in a range, and perhaps more, in order of time.</summary>
    private ArrivingWave[] WavesIn(SampleRange range)
    {
        if (range.Start < _listed.Range.Start || range.End > _listed.Range.End)
        {
            var ahead = new SampleRange(range.Start, range.End + ListedAheadSamples);
            _listed = (ahead, [.. sky.In(ahead).Select(WaveOf)]);
        }

        return _listed.Waves;
    }

    private ArrivingWave WaveOf(SkyMerger merger) => new(merger.Source, sky.SecondsOf(merger.Source), site, RateHz);

    private ReadOnlySpan<double> SamplesOf(ArrivingWave wave, SampleRange read)
    {
        if (_inProgress.TryGetValue(wave.Merger, out (SampleRange Offsets, double[] Samples) known))
        {
            return known.Samples;
        }

        ReadOnlySpan<double> samples = _maker.Make(wave);
        if (wave.Offsets.Contains(read.End))
        {
            double[] kept = ArrayPool<double>.Shared.Rent(samples.Length);
            samples.CopyTo(kept);
            _inProgress.Add(wave.Merger, (wave.Offsets, kept));
        }

        return samples;
    }

    /// <summary>Keeps only the waves that the next read onwards will start in.</summary>
    private void ForgetAllBut(long nextOffset)
    {
        foreach ((GivenMerger merger, (SampleRange offsets, double[] samples)) in _inProgress)
        {
            if (!offsets.Contains(nextOffset))
            {
                _inProgress.Remove(merger);
                ArrayPool<double>.Shared.Return(samples);
            }
        }
    }
}
