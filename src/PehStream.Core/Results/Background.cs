namespace PehStream.Core.Results;

/// <summary>The time slides of a network, or of a stretch of its run. Each combination of live detectors has its own.</summary>
internal sealed class Background
{
    private readonly SortedList<int, SlideCounts> _countsByBits = [];

    /// <summary>Those that have been live, in a fixed order.</summary>
    public IEnumerable<(DetectorSet Live, SlideCounts Counts)> Combinations =>
        _countsByBits.Select(each => (new DetectorSet(each.Key), each.Value));

    public long SlidSamples => _countsByBits.Values.Sum(counts => counts.SlidSamples);

    /// <summary>The counts of a combination, which start empty.</summary>
    public SlideCounts Of(DetectorSet live)
    {
        if (!_countsByBits.TryGetValue(live.Bits, out SlideCounts? counts))
        {
            counts = new SlideCounts();
            _countsByBits.Add(live.Bits, counts);
        }

        return counts;
    }

    public void Add(Background more)
    {
        foreach ((DetectorSet live, SlideCounts counts) in more.Combinations)
        {
            Of(live).Add(counts);
        }
    }

    public Background Copy()
    {
        var copy = new Background();
        copy.Add(this);
        return copy;
    }

    /// <summary>Each combination's curve, by the names that an event has for it.</summary>
    public Dictionary<string, FalseAlarmCurve> FalseAlarms(string[] ifos) =>
        Combinations.ToDictionary(each => each.Live.Names(ifos), each => each.Counts.FalseAlarms());
}
