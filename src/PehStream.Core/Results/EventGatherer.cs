using PehStream.Core.Configuration;

namespace PehStream.Core.Results;

/// <summary>Keeps what a fit needs of a network's findings.</summary>
internal sealed class EventGatherer
{
    private readonly List<NetworkEvent> _events = [];
    private readonly List<LiveSpan> _spans = [];
    private readonly List<FoundInjection> _foundInjections = [];
    private readonly Background _background = new();
    private readonly LoudestPictures _pictures = new();

    public void Add(NetworkFindings findings)
    {
        Add(findings.Events, findings.Spans);
        Add(findings.Background);
        _pictures.Add(findings);
        _foundInjections.AddRange(findings.FoundInjections);
    }

    public void Add(IEnumerable<NetworkEvent> events, IEnumerable<LiveSpan> spans)
    {
        _events.AddRange(events);
        foreach (LiveSpan span in spans)
        {
            span.AppendTo(_spans);
        }
    }

    public void Add(Background gained) => _background.Add(gained);

    /// <summary>A copy, which later findings leave alone.</summary>
    public Observation.OfEvents ToObservation(Settings settings) => new([.. _events], [.. _spans], _background.Copy(), settings)
    {
        Pictures = _pictures.ByEventId(),
        Sensitivity = MeasuredSensitivity.Of(_foundInjections, settings),
    };
}
