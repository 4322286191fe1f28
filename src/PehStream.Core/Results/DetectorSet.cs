using System.Numerics;

namespace PehStream.Core.Results;

/// <summary>Some of a network's detectors. Each has the bit of its place in the settings.</summary>
internal readonly record struct DetectorSet(int Bits)
{
    public int Count => BitOperations.PopCount((uint)Bits);

    /// <summary>Whether there are enough of them to make an event.</summary>
    public bool CanCoincide => Count >= 2;

    /// <summary>Null unless the text is a list of the network's detectors, such as H1,L1.</summary>
    public static DetectorSet? Parse(string ifos, string[] network)
    {
        int[] places = Array.ConvertAll(ifos.Split(','), ifo => Array.IndexOf(network, ifo));
        return places.Contains(-1) ? null : places.Aggregate(default(DetectorSet), (set, place) => set.With(place));
    }

    public bool Contains(int detector) => (Bits & (1 << detector)) != 0;

    public DetectorSet With(int detector) => new(Bits | (1 << detector));

    public DetectorSet Without(int detector) => new(Bits & ~(1 << detector));

    /// <summary>How many of its detectors come before one.</summary>
    public int CountBefore(int detector) => new DetectorSet(Bits & ((1 << detector) - 1)).Count;

    public string Names(string[] network)
    {
        DetectorSet set = this;
        return string.Join(',', network.Where((_, place) => set.Contains(place)));
    }
}
