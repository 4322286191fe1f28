using System.Runtime.InteropServices;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>
/// The time slides of one combination of live detectors. Their clock runs only while just those are live, so a lock loss
/// of any length costs nothing. In slide k, each detector is k steps later than the one before it. A peak meets the earlier
/// ones in every slide at once, and is forgotten when the longest slide no longer reaches it.
/// </summary>
internal sealed class TimeSlides
{
    /// <summary>With 8000 slides, a day of data shows false-alarm rates down to one in 20 years.</summary>
    private const int SlidesEachWay = 4000;

    private const int ShortestStepSamples = SampleClock.RateHz / 8;

    /// <summary>A step of this many windows keeps a merger's own triggers apart, and any pair to one slide.</summary>
    private const int WindowsInStep = 4;

    private readonly DetectorSet _live;
    private readonly CoincidenceRule _rule;
    private readonly long _stepSamples;

    /// <summary>The step between the first detector and the last.</summary>
    private readonly long _widestStepSamples;

    private readonly Queue<Peak> _recent = new();
    private readonly List<int> _partnerSlides = [];
    private readonly List<Peak> _partners = [];

    public TimeSlides(DetectorSet live, CoincidenceRule rule)
    {
        _live = live;
        _rule = rule;
        _stepSamples = Math.Max(ShortestStepSamples, WindowsInStep * rule.WidestWindowSamples);
        _widestStepSamples = (live.Count - 1) * _stepSamples;
    }

    public int RememberedPeaks => _recent.Count;

    /// <summary>The live time of all slides together. Each starts once the clock has run for as long as it shifts.</summary>
    public long SlidSamplesBy(long clockSamples)
    {
        long begun = SlidesBegunBy(clockSamples);
        long waitedSamples = _widestStepSamples * begun * (begun + 1) / 2;
        return 2 * ((begun * clockSamples) - waitedSamples);
    }

    /// <summary>
    /// Adds the cells of the slid events that a new peak completes. One of three detectors has already counted as its first
    /// two, which overstates the background by the chance of a third trigger: 0.1% at a glitch a minute.
    /// </summary>
    public void Slide(Peak peak, List<EventCell> cells)
    {
        FindPartners(peak);
        Span<int> slides = CollectionsMarshal.AsSpan(_partnerSlides);
        Span<Peak> partners = CollectionsMarshal.AsSpan(_partners);
        slides.Sort(partners);
        while (!slides.IsEmpty)
        {
            int inSlide = slides.LastIndexOf(slides[0]) + 1;
            cells.Add(_rule.Best(peak, partners[..inSlide])!.Value.Cell);
            slides = slides[inSlide..];
            partners = partners[inSlide..];
        }

        Remember(peak);
    }

    public void Remember(Peak peak)
    {
        long reachSamples = (SlidesEachWay + 1) * _widestStepSamples;
        while (_recent.TryPeek(out Peak oldest) && peak.Sample - oldest.Sample > reachSamples)
        {
            _recent.Dequeue();
        }

        _recent.Enqueue(peak);
    }

    private long SlidesBegunBy(long clockSamples) => Math.Min(SlidesEachWay, clockSamples / _widestStepSamples);

    /// <summary>Lists each earlier peak that some slide brings to this one, at its time in that slide.</summary>
    private void FindPartners(Peak peak)
    {
        _partnerSlides.Clear();
        _partners.Clear();
        long begun = SlidesBegunBy(peak.Sample);
        int place = _live.CountBefore(peak.Detector);
        foreach (Peak earlier in _recent)
        {
            int placesApart = _live.CountBefore(earlier.Detector) - place;
            if (placesApart == 0)
            {
                continue;
            }

            long shiftSamples = Math.Abs(placesApart) * _stepSamples;
            long steps = (peak.Sample - earlier.Sample + (shiftSamples / 2)) / shiftSamples;
            long slidSample = earlier.Sample + (steps * shiftSamples);
            bool coincides = Math.Abs(slidSample - peak.Sample) <= _rule.WindowSamples(peak.Detector, earlier.Detector);
            if (coincides && steps > 0 && steps <= begun)
            {
                _partnerSlides.Add(Math.Sign(placesApart) * (int)steps);
                _partners.Add(earlier with { Sample = slidSample });
            }
        }
    }
}
