using PehStream.Core.Configuration;
using PehStream.Core.Selection;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>Reads a table of injections, under the names that LIGO, Virgo and KAGRA give their columns.</summary>
internal static class InjectionReader
{
    private static readonly Limits MassSolar = new(0.01, 1e5);
    private static readonly Limits Redshift = new(0, 20);
    private static readonly Limits DistanceInAnyUnit = new(1e-9, 1e12);

    private static readonly string[] RedshiftNames = ["redshift", "z"];
    private static readonly string[] DistanceNames =
        ["luminosity_distance", "luminosity_distance_mpc", "luminosity_distance_gpc", "distance", "distance_mpc", "distance_gpc"];

    public static bool IsHeader(string[] cells) =>
        cells.Length > 1 && ColumnNames.Find(cells, [.. SourceMassNames(1), .. DetectorMassNames(1)]) is not null;

    public static SelectionFunction Read(Sheet sheet, double? farPerYear)
    {
        bool hasSourceMasses = sheet.Find(SourceMassNames(1)) is not null;
        Func<int, string[]> massNames = hasSourceMasses ? SourceMassNames : DetectorMassNames;
        string[] massColumns = [sheet.Require(massNames(1)), sheet.Require(massNames(2))];
        string place = sheet.Require([.. RedshiftNames, .. DistanceNames]);
        var density = new DrawDensity(sheet, hasSourceMasses && sheet.Find(RedshiftNames) is not null);
        var rule = new FoundRule(sheet, farPerYear);
        int[] found = rule.FoundRows();

        double[] masses1 = sheet.Checked(massColumns[0], found, MassSolar);
        double[] masses2 = sheet.Checked(massColumns[1], found, MassSolar);
        double[]? redshifts = sheet.Find(RedshiftNames) is { } z ? sheet.Checked(z, found, Redshift) : null;
        string? distance = sheet.Find(DistanceNames);
        double[]? distances = distance is null ? null : sheet.Checked(distance, found, DistanceInAnyUnit);
        double unitMpc = distance is null ? 1 : sheet.UnitMpc(distance);
        (double[] densities, string assumed) = density.Read(found);

        RecoveredInjection At(int row) => new(
            masses1[row],
            masses2[row],
            redshifts?[row] ?? double.NaN,
            (distances?[row] ?? double.NaN) * unitMpc,
            redshifts is null ? densities[row] / unitMpc : densities[row]);

        InjectionSet SetOf(IEnumerable<int> rows, double generated) => new([.. rows.Select(At)], generated, hasSourceMasses);

        ObservingRun[] runs = new InjectionRuns(sheet, SetOf).Of(found);
        string frame = hasSourceMasses ? "at the source" : "as the detector sees them";
        return new SelectionFunction(sheet.Name, $"{found.Length:N0} found injections in {sheet.Name}", runs, rule.FarPerYear)
        {
            Notes =
            [
                $"The injections' density is read as one in {string.Join(" and ", massColumns.Select(Spelling.Quote))}, {frame}, "
                    + $"and in {Spelling.Quote(place)}. {assumed} {rule.Description}",
            ],
        };
    }

    private static string[] SourceMassNames(int body) => [$"mass{body}_source", $"m{body}_source", $"m{body}_src"];

    private static string[] DetectorMassNames(int body) =>
        [$"mass{body}_detector", $"mass{body}_det", $"m{body}_detector", $"m{body}_det", $"mass{body}"];
}
