using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>Runs the slides of every combination of live detectors, and keeps their totals and what is new in them.</summary>
internal sealed class BackgroundTracker(CoincidenceRule rule)
{
    private readonly Dictionary<DetectorSet, TimeSlides> _slides = [];
    private readonly List<EventCell> _cells = [];
    private Background _gained = new();
    private List<SlidPeak> _slidPeaks = [];

    public Background Total { get; } = new();

    public int RememberedPeaks => _slides.Values.Sum(slides => slides.RememberedPeaks);

    /// <summary>Takes up what the log of a resumed run holds.</summary>
    public void Replay(NetworkFindings logged)
    {
        Total.Add(logged.Background);
        foreach ((DetectorSet live, Peak peak) in logged.SlidPeaks)
        {
            SlidesOf(live).Remember(peak);
        }
    }

    /// <summary>Lets time pass in which two or more detectors are live.</summary>
    public void Pass(LiveSpan span)
    {
        SlideCounts total = Total.Of(span.Live);
        SlideCounts gained = _gained.Of(span.Live);
        long slidSamples = SlidesOf(span.Live).SlidSamplesBy(total.LiveSamples + span.Range.Length) - total.SlidSamples;
        foreach (SlideCounts counts in (ReadOnlySpan<SlideCounts>)[total, gained])
        {
            counts.LiveSamples += span.Range.Length;
            counts.SlidSamples += slidSamples;
        }
    }

    /// <summary>Takes the peak at the present time. One that is kept out of the slides still causes dead time.</summary>
    public void Add(Peak peak, DetectorSet live, bool isSlid)
    {
        SlideCounts total = Total.Of(live);
        SlideCounts gained = _gained.Of(live);
        _cells.Clear();
        if (isSlid)
        {
            var onClock = new Peak(total.LiveSamples, peak.Detector, peak.Snr);
            SlidesOf(live).Slide(onClock, _cells);
            _slidPeaks.Add(new SlidPeak(live, onClock));
        }

        foreach (SlideCounts counts in (ReadOnlySpan<SlideCounts>)[total, gained])
        {
            counts.AddTriggers(peak.Detector, InverseAxis.BinOf(peak.Snr), 1);
            foreach (EventCell cell in _cells)
            {
                counts.AddEvents(cell, 1);
            }
        }
    }

    /// <summary>What is new since the last call.</summary>
    public (Background Gained, List<SlidPeak> Peaks) TakeNew()
    {
        (Background, List<SlidPeak>) taken = (_gained, _slidPeaks);
        _gained = new Background();
        _slidPeaks = [];
        return taken;
    }

    private TimeSlides SlidesOf(DetectorSet live)
    {
        if (!_slides.TryGetValue(live, out TimeSlides? slides))
        {
            slides = new TimeSlides(live, rule);
            _slides.Add(live, slides);
        }

        return slides;
    }
}
