using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Takes every time of a file in order, holds each to one rate, and cuts the rows at the holes.</summary>
internal sealed class TimeScan(string path, string rowWord)
{
    /// <summary>The first block gives the rate, so it spans a second even of the fastest strain.</summary>
    private const int BlockRows = 1 << 16;

    private const int MaxHoles = 10_000;

    private const string Remedy =
        "The times are the first column, unless a header names another. "
            + "They must be seconds in even steps, best as float64 or with six decimals or more. "
            + "Mend them, or give the strain column alone with `SampleRateHz` and `StartGps`.";

    private readonly double[] _times = new double[BlockRows];
    private readonly long[] _rowNumbers = new long[BlockRows];
    private readonly List<EvenRows> _stretches = [];
    private int _count;
    private long _placedRows;
    private double _lastAddedTime = double.NegativeInfinity;
    private double _lastPlacedTime;
    private TimeGrid? _grid;

    public void Add(double time, long rowNumber)
    {
        if (!double.IsFinite(time))
        {
            throw Fault(rowNumber, "the time is missing or not finite");
        }

        if (time < _lastAddedTime)
        {
            throw Fault(rowNumber, $"the time goes back from {_lastAddedTime} to {time}");
        }

        _lastAddedTime = time;
        _times[_count] = time;
        _rowNumbers[_count] = rowNumber;
        _count++;
        if (_count == BlockRows)
        {
            PlaceBlock();
        }
    }

    public (TimeGrid Grid, List<EvenRows> Stretches) Finish()
    {
        PlaceBlock();
        return (_grid!.Value, _stretches);
    }

    private void PlaceBlock()
    {
        ReadOnlySpan<double> times = _times.AsSpan(0, _count);
        TimeGrid grid = _grid ?? TimeGrid.Of(times) ?? throw Fault(_rowNumbers[0], $"the time never advances from {times[0]}");
        if (_count >= TimeGrid.TimesToShowRounding)
        {
            grid = grid with { RoundingSeconds = Math.Max(grid.RoundingSeconds, TimeGrid.RoundingOf(times)) };
        }

        for (int i = 0; i < _count; i++)
        {
            Place(times[i], _rowNumbers[i], grid);
        }

        _grid = grid;
        _count = 0;
    }

    private void Place(double time, long rowNumber, TimeGrid grid)
    {
        double stepSeconds = time - _lastPlacedTime;
        if (_stretches.Count == 0 || grid.IsHole(stepSeconds))
        {
            _stretches.Add(new EvenRows(_placedRows, time));
        }
        else if (grid.IsRepeat(stepSeconds))
        {
            throw Fault(rowNumber, $"the time {time} repeats the one before it, or comes too soon after it");
        }

        if (_stretches.Count > MaxHoles + 1)
        {
            throw Fault(rowNumber, $"the times have had more than the limit of {MaxHoles} holes");
        }

        _stretches[^1].Add(time, grid);
        if (_stretches[^1].SpreadSeconds > grid.MaxSpreadSeconds)
        {
            throw Fault(
                rowNumber,
                $"by the time {time}, the rows are out of step with {grid.RateHz:G8} Hz, "
                    + "so some are missing or repeated, or the rate is not that");
        }

        _lastPlacedTime = time;
        _placedRows++;
    }

    private InputException Fault(long rowNumber, string what) => new($"{path}, {rowWord} {rowNumber}: {what}. {Remedy}");
}
