using PehStream.Core;
using PehStream.Core.Selection;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>Tells which injections were found: by any search's false-alarm rate, by a flag, or all of them.</summary>
internal sealed class FoundRule
{
    /// <summary>Rates a year come near 1 in any long table. In Hz, even one a day is far below this.</summary>
    private const double LargestInHz = 1e-3;

    private readonly Sheet _sheet;
    private readonly string[] _rateColumns;
    private readonly string? _flagColumn;

    public FoundRule(Sheet sheet, double? farPerYear)
    {
        _sheet = sheet;
        _rateColumns = Array.FindAll(sheet.Columns, FarColumn.Is);
        _flagColumn = sheet.Find("found", "detected", "is_found");
        if (_rateColumns.Length == 0 && farPerYear is not null)
        {
            throw new InputException($"`SelectionFarPerYear` needs a column far or ifar, and {sheet.Name} has none.");
        }

        FarPerYear = _rateColumns.Length > 0 ? farPerYear ?? DetectionFit.FarPerYear : null;
    }

    /// <summary>Null if the table has no false-alarm rates.</summary>
    public double? FarPerYear { get; }

    public string Description => (_rateColumns, _flagColumn) switch
    {
        ([], null) => "Every row counts as found.",
        ([], { } flag) => $"Those marked in {Spelling.Quote(flag)} count as found.",
        _ => $"Their false-alarm rate is the lowest from {string.Join(", ", _rateColumns.Select(FarColumn.Describe))}.",
    };

    public int[] FoundRows()
    {
        RefuseSemianalytic();
        double[][] ratesPerYear = Array.ConvertAll(_rateColumns, RatesPerYear);
        bool[]? flags = _flagColumn is null ? null : [.. _sheet.Texts(_flagColumn).Select(IsSet)];
        bool IsFound(int row) =>
            flags?[row] != false && (FarPerYear is null || ratesPerYear.Any(rates => rates[row] >= 0 && rates[row] < FarPerYear));

        int[] found = [.. Enumerable.Range(0, _sheet.RowCount).Where(IsFound)];
        return found.Length > 0 ? found : throw new InputException($"No injection of {_sheet.Name} was found. {Description}");
    }

    private double[] RatesPerYear(string column)
    {
        double[] values = _sheet.Numbers(column);
        double largest = values.Where(double.IsFinite).DefaultIfEmpty().Max();
        if (FarColumn.IsPlainRate(column) && largest is > 0 and < LargestInHz)
        {
            throw new InputException(
                $"In {_sheet.Name}, {Spelling.Quote(column)} is at most {largest:G2}, as a rate in Hz would be. "
                    + "Name it far_hz or far_per_year.");
        }

        return [.. values.Select(FarColumn.ToPerYear(column))];
    }

    private bool IsSet(string cell, int row) => (cell.ToLowerInvariant(), NumberColumn.Parse(cell)) switch
    {
        ("true" or "yes", _) or (_, 1) => true,
        ("false" or "no", _) or (_, 0) => false,
        _ => throw _sheet.Error(row, $"{Spelling.Quote(_flagColumn!)} must be 1, 0, true or false, not {Spelling.Quote(cell)}."),
    };

    /// <summary>The cumulative sets hold O1 and O2 with an SNR alone, so that all of those would pass for missed.</summary>
    private void RefuseSemianalytic()
    {
        bool hasSnrs = _sheet.Find("semianalytic_observed_phase_maximized_snr_net") is { } snr
            && _sheet.Numbers(snr).Any(each => each > 0);
        bool hasEarlyRuns = _sheet.Find("optimal_snr_net") is not null
            && _sheet.Find("name") is { } name
            && _sheet.Texts(name).Any(run => run is "o1" or "o2");
        if (_rateColumns.Length > 0 && (hasSnrs || hasEarlyRuns))
        {
            throw new InputException(
                $"{_sheet.Name} mixes real injections with semianalytic ones for O1 and O2, which have no false-alarm rate. "
                    + "Give a set of real injections alone.");
        }
    }
}
