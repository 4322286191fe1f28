using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Tables;

namespace PehStream.Formats.Selection;

/// <summary>Reads the figures of a <see cref="DetectionFit"/>, with a row for each run.</summary>
internal static class DetectionFitTable
{
    private static readonly Limits AnyFigure = new(-1e9, 1e9);
    private static readonly Limits Positive = new(1e-9, 1e9);
    private static readonly Limits Share = new(0, 1);

    public static string[] KeyColumns => ["run", "start_gps", "end_gps", "years", "D0"];

    public static bool IsHeader(string[] cells) => cells.Length > 1 && ColumnNames.Find(cells, "D0", "max_emax") is not null;

    public static SelectionFunction Read(Sheet sheet)
    {
        string[] names = sheet.Texts(sheet.Require("run"));
        ObservingRun[] runs = [.. names.Select((name, row) => RunDates.Checked(RunAt(sheet, name, row), sheet.Name))];
        return new SelectionFunction(sheet.Name, $"the fit in {sheet.Name}", runs, DetectionFit.FarPerYear);
    }

    private static ObservingRun RunAt(Sheet sheet, string name, int row)
    {
        double Within(Limits limits, string column) => sheet.Checked(sheet.Require(column), [row], limits)[row];
        double Figure(string column) => Within(AnyFigure, column);

        var fit = new DetectionFit
        {
            D0 = Within(Positive, "D0"),
            Mass = (Figure("B"), Figure("L"), Figure("C"), Within(Positive, "mu"), Figure("sigma")),
            Asymmetry = (Figure("a01"), Figure("a11"), Figure("a21")),
            Spin = (Figure("c01"), Figure("c11"), Figure("d11")),
            Fall = (Figure("gamma"), Within(new Limits(0, AnyFigure.Max), "delta")),
            Ceiling = (Within(Share, "max_emax"), Figure("b1"), Within(Positive, "muM"), Figure("sigmaM")),
        };
        var span = new Segment(Within(Limits.TimeGps, "start_gps"), Within(Limits.TimeGps, "end_gps"));
        return new ObservingRun(name, span, Within(Positive, "years") * SampleClock.SecondsPerYear, fit);
    }
}
