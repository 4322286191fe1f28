using OxyPlot;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Time;
using PehStream.Reports.Figures;
using PehStream.Reports.Text;

namespace PehStream.Reports.Network;

/// <summary>When each detector of a network was in lock, as tables and as a figure.</summary>
internal sealed class NetworkLocks(Observation.OfEvents observation)
{
    /// <summary>About one for each pixel, however many locks there are.</summary>
    private const int Columns = 700;

    /// <summary>The height of a row in lock. Rows are 1 apart.</summary>
    private const double BarHeight = 0.7;

    private readonly (string Name, LiveTime LiveTime)[] _rows =
    [
        .. observation.Settings.Ifos.Select((ifo, detector) =>
            (ifo, new LiveTime(LiveSpan.SegmentsOf(detector, observation.Spans, observation.Settings)))),
        ("two or more", observation.LiveTime),
    ];

    /// <summary>From the first lock to the end of the last, as a feed or a table may hold only a part of its run.</summary>
    private readonly Segment _whole = observation.Spans.Count == 0
        ? default
        : new Segment(
            observation.Settings.ToGps(observation.Spans[0].Range.Start),
            observation.Settings.ToGps(observation.Spans[^1].Range.End));

    public string DutyCyclesCaption => _whole.Seconds > 0
        ? $"Live time, in the {Durations.Rounded(_whole.Seconds)} from the first lock to the end of the last"
        : "Live time";

    public Grid DutyCycles() => Grid.Of(
        _rows,
        ("detector", row => row.Name),
        ("live time", row => Durations.Rounded(row.LiveTime.Seconds)),
        ("duty cycle", row => Grid.Percent(_whole.Seconds > 0 ? row.LiveTime.Seconds / _whole.Seconds : null)));

    public Grid Backgrounds() => Grid.Of(
        observation.Background.Combinations.Where(each => each.Live.CanCoincide),
        ("live detectors", each => each.Live.Names(observation.Settings.Ifos)),
        ("coincident time", each => Durations.Rounded(LiveSeconds(each.Live))),
        ("background time", each => Durations.Rounded(each.Counts.SlidSeconds)));

    public IEnumerable<Figure> Figures() => _whole.Seconds > 0 ? [OverTime()] : [];

    private double LiveSeconds(DetectorSet live) =>
        SampleClock.ToSeconds(observation.Spans.Where(span => span.Live == live).Sum(span => span.Range.Length));

    private Figure OverTime()
    {
        const int MarginPixels = 90;
        const int RowPixels = 45;
        (string unit, double unitSeconds) = TimeUnit.Within(_whole.Seconds / 2);
        var figure = new Figure(
            "locks",
            "When each detector was in lock. Only the time with two or more can give an event. "
                + "Where locks are too short to draw, a bar's height is the share of the time in lock.",
            new FigureAxis($"time since GPS {_whole.StartGps:F0} ({unit})", Min: 0, Max: _whole.Seconds / unitSeconds),
            FigureAxis.OfRows([.. _rows.Select(row => row.Name)]))
        {
            Height = MarginPixels + (RowPixels * _rows.Length),
        };
        for (int row = 0; row < _rows.Length; row++)
        {
            OxyColor color = row == _rows.Length - 1 ? Figure.Faint : Figure.Palette[row % Figure.Palette.Length];
            double floor = row + (BarHeight / 2);
            IEnumerable<(double, double)> outline = SharesInLock(_rows[row].LiveTime)
                .Select(corner => (corner.Seconds / unitSeconds, floor - (BarHeight * corner.Share)));
            figure.Area(color, outline, floor);
        }

        return figure;
    }

    /// <summary>The corners of a staircase that has the share of live time in each column.</summary>
    private List<(double Seconds, double Share)> SharesInLock(LiveTime liveTime)
    {
        double columnSeconds = _whole.Seconds / Columns;
        double LiveSecondsBefore(int column) => liveTime.SecondsBefore(_whole.StartGps + (column * columnSeconds));

        List<(double, double)> corners = [(0, 0)];
        double lastShare = 0;
        for (int column = 0; column < Columns; column++)
        {
            double share = Math.Round((LiveSecondsBefore(column + 1) - LiveSecondsBefore(column)) / columnSeconds, digits: 2);
            if (share != lastShare)
            {
                corners.Add((column * columnSeconds, lastShare));
                corners.Add((column * columnSeconds, share));
                lastShare = share;
            }
        }

        corners.Add((_whole.Seconds, lastShare));
        return corners;
    }
}
