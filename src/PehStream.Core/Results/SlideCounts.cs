using System.Runtime.InteropServices;

namespace PehStream.Core.Results;

/// <summary>What the time slides of one combination of live detectors have counted, over any stretch of a run.</summary>
internal sealed class SlideCounts
{
    /// <summary>The time in which just these detectors were live.</summary>
    public long LiveSamples { get; set; }

    /// <summary>The live time of all the slides together.</summary>
    public long SlidSamples { get; set; }

    /// <summary>The slid events in each cell that has any.</summary>
    public Dictionary<EventCell, long> Events { get; } = [];

    /// <summary>Each detector's triggers by their bin of SNR. A trigger hides fainter ones, so they give the dead time.</summary>
    public Dictionary<(int Detector, int SnrBin), long> Triggers { get; } = [];

    public double LiveSeconds => SampleClock.ToSeconds(LiveSamples);

    public double SlidSeconds => SampleClock.ToSeconds(SlidSamples);

    public void AddEvents(EventCell cell, long count) => CollectionsMarshal.GetValueRefOrAddDefault(Events, cell, out _) += count;

    public void AddTriggers(int detector, int snrBin, long count) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Triggers, (detector, snrBin), out _) += count;

    public void Add(SlideCounts more)
    {
        LiveSamples += more.LiveSamples;
        SlidSamples += more.SlidSamples;
        foreach ((EventCell cell, long count) in more.Events)
        {
            AddEvents(cell, count);
        }

        foreach (((int detector, int snrBin), long count) in more.Triggers)
        {
            AddTriggers(detector, snrBin, count);
        }
    }

    public FalseAlarmCurve FalseAlarms()
    {
        double[] eventsByRank = new double[InverseAxis.Bins];
        foreach ((EventCell cell, long count) in Events)
        {
            eventsByRank[cell.RankBin] += count;
        }

        return new FalseAlarmCurve(eventsByRank, SlidSeconds);
    }
}
