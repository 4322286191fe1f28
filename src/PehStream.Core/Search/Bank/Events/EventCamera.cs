using System.Numerics;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>
/// Keeps each detector's whitened strain until its events are decided, and takes the pictures of the good ones.
/// </summary>
internal sealed class EventCamera(Settings settings, TemplateBank bank)
{
    /// <summary>Events from this rank up get a picture. Gaussian noise gives about one a day.</summary>
    public const double LeastRank = 8;

    private const double SecondsBefore = 1.5;
    private const int PictureSeconds = 2;

    private readonly List<(int Detector, SampleRange Range, WhitenedStrain Strain)> _recent = [];
    private readonly WhitenedWave _wave = new();

    public void Add(Batch batch)
    {
        foreach ((int detector, DetectorChannel channel) in batch.Channels.Index())
        {
            _recent.AddRange(
                SearchedChunk.AllOf(channel).Select(chunk => (detector, chunk.Range, chunk.Strain)).Except(_recent).ToArray());
        }
    }

    public void ForgetBefore(long sample) => _recent.RemoveAll(each => each.Range.End <= sample);

    public EventPicture Take(long eventId, in TemplateCoincidence found)
    {
        int rateHz = settings.Search.Bank.Band.WhitenedRateHz;
        double startSeconds = Math.Floor((found.Seconds - SecondsBefore) * rateHz) / rateHz;
        long sample = (long)(found.Seconds * SampleClock.RateHz);
        List<DetectorPicture> pictures = [];
        foreach ((int detector, SampleRange range, WhitenedStrain strain) in _recent.OrderBy(each => each.Detector))
        {
            if (range.Contains(sample) && strain.LiveAround(found.Seconds) is not null)
            {
                float[] samples = new float[PictureSeconds * rateHz];
                strain.CopyFrom(startSeconds, samples);
                DetectorPeak[] own = Array.FindAll(found.Members, member => member.Detector == detector);
                float[] template = own is [var member] ? Fitted(member.Peak, strain, startSeconds) : [];
                pictures.Add(new DetectorPicture(settings.Detectors[detector].Ifo, samples, template));
            }
        }

        return new EventPicture(eventId, settings.StartGps + startSeconds, rateHz, pictures);
    }

    /// <summary>
    /// A peak's template as that strain would hold it. In white noise of variance 1, its energy is its SNR squared.
    /// </summary>
    private float[] Fitted(SnrPeak peak, WhitenedStrain strain, double startSeconds)
    {
        var phase = Complex.FromPolarCoordinates(1, peak.PhaseRadians);
        ReadOnlySpan<double> samples = _wave.Make(bank.Templates[peak.Template], phase, peak.Seconds - startSeconds, strain);
        double scale = peak.Snr / Math.Sqrt(FixedOrder.Dot(samples, samples));
        return Array.ConvertAll(samples[..(PictureSeconds * strain.RateHz)].ToArray(), sample => (float)(scale * sample));
    }
}
