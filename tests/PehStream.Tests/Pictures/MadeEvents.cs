using MathNet.Numerics.Distributions;
using PehStream.Core;
using PehStream.Core.Results;

namespace PehStream.Tests.Pictures;

/// <summary>Events, pictures and slides that are made by hand.</summary>
internal static class MadeEvents
{
    public const int RateHz = 1024;
    public const double LeadSeconds = 1.5;

    public static string[] Ifos { get; } = ["H1", "L1", "V1"];

    public static float[] Noise(int seed) =>
        [.. Normal.Samples(new Random(seed), mean: 0, stddev: 1).Take(2 * RateHz).Select(sample => (float)sample)];

    /// <summary>A wavelet with the given Q and SNR, at a time from the event.</summary>
    public static float[] Wavelet(double seconds, double hz, double q, double snr)
    {
        double At(double delay) => Math.Exp(-Math.Pow(Math.Tau * hz * delay / q, 2)) * Math.Cos(Math.Tau * hz * delay);

        double[] shape = [.. Enumerable.Range(0, 2 * RateHz).Select(i => At(((double)i / RateHz) - LeadSeconds - seconds))];
        double scale = snr / Math.Sqrt(shape.Sum(sample => sample * sample));
        return Array.ConvertAll(shape, sample => (float)(scale * sample));
    }

    public static NetworkEvent Event(long id, double rank, string liveIfos = "H1,L1") => new()
    {
        Id = id,
        TimeGps = 10 * id,
        Ifos = "H1,L1",
        LiveIfos = liveIfos,
        Rank = rank,
        Snr = 15,
        FalseAlarmHz = 1,
        IsRecord = false,
        Arrivals = [new Arrival("H1", 10 * id, 12) { Chisq = 1.25 }, new Arrival("L1", (10 * id) + 0.007, 9)],
        Mass1Solar = 36,
        Mass2Solar = 29,
        Spin1z = 0.1,
        Spin2z = -0.2,
    };

    /// <summary>Each event has a picture, in which V1 has no peak.</summary>
    public static NetworkFindings Findings(params NetworkEvent[] events)
    {
        float[] wavelet = Wavelet(seconds: 0, hz: 100, q: 8, snr: 12);
        float[] strain = [.. Noise(seed: 1).Zip(wavelet, (noise, signal) => noise + signal)];
        DetectorPicture OfDetector(string ifo) => new(ifo, strain, ifo == "V1" ? [] : wavelet);
        EventPicture OfEvent(NetworkEvent found) =>
            new(found.Id, found.TimeGps - LeadSeconds, RateHz, [.. found.LiveIfos.Split(',').Select(OfDetector)]);

        return new NetworkFindings(events, [], new Background(), []) { Pictures = Array.ConvertAll(events, OfEvent) };
    }

    /// <summary>Adds some days of slides, with one slid event at each rank.</summary>
    public static Background WithSlides(this Background background, string liveIfos, double days, params double[] ranks)
    {
        SlideCounts counts = background.Of(DetectorSet.Parse(liveIfos, Ifos)!.Value);
        counts.SlidSamples += SampleClock.ToSamples(days * SampleClock.SecondsPerDay);
        Array.ForEach(ranks, rank => counts.AddEvents(EventCell.Of(rank, loudestSnr: 9, detectors: 2), count: 1));
        return background;
    }
}
