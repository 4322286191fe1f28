using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Formats.Feeds;

/// <summary>Gathers the events, live marks and background of a network's feed into what a fit needs.</summary>
internal sealed class MarkedEvents
{
    private readonly List<NetworkEvent> _events = [];
    private readonly Dictionary<string, List<Segment>> _segmentsByIfo = [];
    private readonly List<FoundInjection> _foundInjections = [];
    private readonly Background _background = new();
    private double _slidUntilGps = double.NegativeInfinity;

    public void Add(IEnumerable<NetworkEvent> events) => _events.AddRange(events);

    /// <summary>Marks come in order of time, and may overlap.</summary>
    public void Add(FeedMessage.LiveMark mark)
    {
        foreach (DetectorMark own in mark.Detectors)
        {
            _segmentsByIfo.TryAdd(own.Ifo, []);
            foreach (Segment segment in own.Segments)
            {
                segment.AppendTo(_segmentsByIfo[own.Ifo]);
            }
        }
    }

    /// <summary>One that comes again, after a reconnection, is passed over.</summary>
    public void Add(FeedMessage.Slid slides)
    {
        if (slides.TimeGps > _slidUntilGps)
        {
            _background.Add(slides.Gained);
            _foundInjections.AddRange(slides.FoundInjections);
            _slidUntilGps = slides.TimeGps;
        }
    }

    /// <summary>A copy, which later messages leave alone. Events outside the live time are left out.</summary>
    public Observation.OfEvents ToObservation(Settings settings)
    {
        IEnumerable<SampleRange> RangesOf(string ifo) => _segmentsByIfo
            .GetValueOrDefault(ifo, [])
            .Select(segment => new SampleRange(settings.ToSample(segment.StartGps), settings.ToSample(segment.EndGps)));

        List<LiveSpan> spans = LiveSpan.Overlay(settings.Ifos.Select(RangesOf));
        var observation = new Observation.OfEvents([], spans, _background.Copy(), settings)
        {
            Sensitivity = MeasuredSensitivity.Of(_foundInjections, settings),
        };
        return observation with { Events = _events.FindAll(each => observation.LiveTime.Contains(each.TimeGps)) };
    }
}
