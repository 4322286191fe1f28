using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>
/// Finds the events of some time slides. In slide k, a peak meets those of the other detectors from k steps before it, so a peak
/// is dealt with in all slides at once. Slide 0 holds the real events, and the same code makes them.
/// </summary>
internal sealed class Coincider
{
    /// <summary>Several times the longest window, so that a merger's own peaks meet in no slide but the first.</summary>
    public const double StepSeconds = 1.0 / 8;

    /// <summary>A pair's peaks need this SNR. A further detector's can be fainter.</summary>
    public const double PairSnr = 4;

    /// <summary>A coincidence this far under the least rank would add little to any event.</summary>
    private const double LeastRank = RankRule.LeastRank - 3;

    /// <summary>
    /// A further peak is listed, though it adds nothing to the rank, if noise is no more than e^2 times as likely.
    /// </summary>
    private const double LeastFurtherEvidence = -2;

    /// <summary>In a slide, further detectors are moved this far from the earlier of the pair.</summary>
    private const double FurtherShiftSeconds = 0.5;

    /// <summary>More than the longest window on Earth. Peaks are remembered this long before they are dealt with.</summary>
    private const double OutlookSeconds = 0.1;

    private readonly RankRule _rule;
    private readonly int _steps;
    private readonly PeakMemory[] _memories;
    private readonly Queue<DetectorPeak> _coming = new();
    private readonly Queue<DetectorPeak> _remembered = new();
    private readonly List<DetectorPeak> _taken = [];
    private readonly Clusterer[] _clusterers;
    private readonly HashSet<int> _busySlides = [];
    private readonly List<Cluster> _events = [];

    /// <param name="rule">The rank.</param>
    /// <param name="steps">The slides go from 1 to this many steps each way. Zero is for the real events.</param>
    public Coincider(RankRule rule, int steps)
    {
        _rule = rule;
        _steps = steps;
        _memories =
            [.. Enumerable.Range(0, rule.Detectors).Select(_ => new PeakMemory(rule.Templates, (steps * StepSeconds) + 1))];
        _clusterers = [.. Enumerable.Range(0, (2 * steps) + 1).Select(_ => new Clusterer())];
    }

    /// <summary>Takes the next peak, in the order of time.</summary>
    public void Add(in DetectorPeak peak) => _coming.Enqueue(peak);

    /// <summary>The events before a time that it has not yet given. It must have all peaks up to a second after that.</summary>
    /// <param name="seconds">The time.</param>
    /// <param name="liveTime">Peaks meet only within a stretch in which the same detectors are live.</param>
    /// <returns>They are valid until the next call.</returns>
    public IReadOnlyList<Cluster> EventsBefore(double seconds, LiveHistory liveTime)
    {
        _events.Clear();
        while (TakeSome(_coming, seconds + 1))
        {
            _taken.ForEach(peak => _memories[peak.Detector].PrefetchEnds(peak.Peak.Template));
            foreach (DetectorPeak peak in _taken)
            {
                _memories[peak.Detector].Add(peak.Peak);
                _remembered.Enqueue(peak);
            }
        }

        while (TakeSome(_remembered, seconds + 1 - OutlookSeconds))
        {
            _taken.ForEach(PrefetchPartners);
            foreach (DetectorPeak peak in _taken)
            {
                if (peak.Peak.Snr >= PairSnr && liveTime.SpanAt(peak.Seconds) is { Live.CanCoincide: true } span)
                {
                    Meet(peak, span);
                }
            }
        }

        foreach (int slide in _busySlides)
        {
            _clusterers[slide].ReleaseBefore(seconds, _events);
        }

        _busySlides.RemoveWhere(slide => _clusterers[slide].IsEmpty);
        return _events;
    }

    /// <summary>
    /// Takes the next few peaks before a time, if there are any. Each needs the remembered peaks of its own template, which are
    /// seldom in the cache, and several can be fetched in the time of one.
    /// </summary>
    private bool TakeSome(Queue<DetectorPeak> queue, double beforeSeconds)
    {
        const int PeaksAtOnce = 16;
        _taken.Clear();
        while (_taken.Count < PeaksAtOnce && queue.TryPeek(out DetectorPeak next) && next.Seconds < beforeSeconds)
        {
            _taken.Add(queue.Dequeue());
        }

        return _taken.Count > 0;
    }

    private void PrefetchPartners(DetectorPeak peak)
    {
        for (int other = 0; other < _memories.Length; other++)
        {
            if (other != peak.Detector)
            {
                Cache.Prefetch(_memories[other].Of(peak.Peak.Template));
            }
        }
    }

    private void Meet(in DetectorPeak peak, LiveSpan span)
    {
        for (int other = 0; other < _memories.Length; other++)
        {
            if (other != peak.Detector && span.Live.Contains(other))
            {
                Meet(peak, other, span);
            }
        }
    }

    private void Meet(in DetectorPeak peak, int other, LiveSpan span)
    {
        // What further detectors add is not known yet, so a pair that they might lift must not be passed over.
        double leastRank = span.Live.Count > 2 ? LeastRank - 3 : LeastRank;
        double evidenceNeeded = _rule.EvidenceNeeded(peak, other, leastRank);
        double windowSeconds = _rule.WindowSeconds(peak.Detector, other);
        double firstSeconds = SampleClock.ToSeconds(span.Range.Start);
        foreach (ref readonly SnrPeak earlier in _memories[other].Of(peak.Peak.Template))
        {
            if (earlier.Evidence < evidenceNeeded)
            {
                continue;
            }

            double apartSeconds = peak.Seconds - earlier.Seconds;
            double steps = Math.Round(apartSeconds / StepSeconds);
            double laterSeconds = (steps * StepSeconds) - apartSeconds;
            bool isInSlide = _steps == 0
                ? steps == 0 && (apartSeconds > 0 || (apartSeconds == 0 && other < peak.Detector))
                : steps >= 1 && steps <= _steps;
            if (isInSlide && Math.Abs(laterSeconds) <= windowSeconds && earlier.Snr >= PairSnr && earlier.Seconds >= firstSeconds)
            {
                var partner = new DetectorPeak(other, earlier);
                double seconds = _steps == 0 ? earlier.Seconds : peak.Seconds;
                var pair = new TemplateCoincidence(_rule.OfPair(peak, partner, laterSeconds), seconds, peak, partner, []);
                if (pair.Rank >= leastRank)
                {
                    Keep(span.Live.Count > 2 ? WithFurther(pair, laterSeconds, span) : pair, (int)steps);
                }
            }
        }
    }

    private void Keep(in TemplateCoincidence coincidence, int steps)
    {
        if (coincidence.Rank >= LeastRank)
        {
            int slide = _steps + (coincidence.Newest.Detector > coincidence.Partner.Detector ? steps : -steps);
            _clusterers[slide].Add(coincidence, _events);
            _busySlides.Add(slide);
        }
    }

    /// <summary>Adds the peak of each other live detector that fits the louder of a pair best.</summary>
    private TemplateCoincidence WithFurther(TemplateCoincidence pair, double partnerLaterSeconds, LiveSpan span)
    {
        bool isPartnerLouder = pair.Partner.Peak.Snr > pair.Newest.Peak.Snr;
        DetectorPeak louder = isPartnerLouder ? pair.Partner : pair.Newest;
        double louderSeconds =
            pair.Partner.Seconds - (isPartnerLouder ? 0 : partnerLaterSeconds) - (_steps > 0 ? FurtherShiftSeconds : 0);
        DetectorSet others = span.Live.Without(pair.Newest.Detector).Without(pair.Partner.Detector);
        for (int detector = 0; detector < _memories.Length; detector++)
        {
            if (others.Contains(detector) && BestFurther(louder, louderSeconds, detector) is var (peak, evidence)
                && peak.Seconds >= SampleClock.ToSeconds(span.Range.Start))
            {
                double seconds = _steps == 0 ? Math.Min(pair.Seconds, peak.Seconds) : pair.Seconds;
                double rank = pair.Rank + Math.Max(0, evidence);
                pair = pair with { Rank = rank, Seconds = seconds, Further = [.. pair.Further, peak] };
            }
        }

        return pair;
    }

    private (DetectorPeak Peak, double Evidence)? BestFurther(in DetectorPeak louder, double louderSeconds, int detector)
    {
        double windowSeconds = _rule.WindowSeconds(louder.Detector, detector);
        (DetectorPeak Peak, double Evidence)? best = null;
        foreach (ref readonly SnrPeak each in _memories[detector].Of(louder.Peak.Template))
        {
            if (Math.Abs(each.Seconds - louderSeconds) <= windowSeconds)
            {
                var further = new DetectorPeak(detector, each);
                double evidence = _rule.OfFurther(louder, further, each.Seconds - louderSeconds);
                best = evidence > (best?.Evidence ?? LeastFurtherEvidence) ? (further, evidence) : best;
            }
        }

        return best;
    }
}
