using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads a catalog's brightnesses as values in which twice as much is twice as bright.</summary>
internal static partial class CatalogBrightnesses
{
    /// <summary>No telescope sees anything fainter. Catalogs have 99 for a source that was not seen.</summary>
    private const double FaintestMagnitude = 40;

    /// <summary>No transient but a naked-eye one is brighter.</summary>
    private const double BrightestUsualMagnitude = 1;

    public static EventSizes Read(InputTable table, int index, Doubts doubts)
    {
        InputColumn column = table.Columns[index];
        double?[] values = NumberColumn.Read(table, index);
        string subject = $"The column {table.Quoted(index)} of {table.Name}";
        RefuseMixedUnits(table, index, values);
        if (AreMagnitudes(table, index, values))
        {
            return FromMagnitudes(values, subject, doubts);
        }

        RefuseLogarithms(table, index, subject);
        if (ColumnNames.IsErrorBar(column.Name))
        {
            doubts.Warnings.Add($"{subject} is named like an error bar, and is fitted as a brightness. Check `AmplitudeColumn`.");
        }

        if (Array.IndexOf(values, values.Max()) is >= 0 and var brightest && Nines().IsMatch(table.TextAt(brightest, index)))
        {
            doubts.Warnings.Add(
                $"{subject} has {table.TextAt(brightest, index)} as its brightest, in {table.PlaceOf(brightest)}. "
                    + "If that stands for a missing value, leave it blank or drop it with `Conditions`.");
        }

        string? inName = ColumnNames.BracketedIn(column.Name).LastOrDefault()?[1..^1];
        return new EventSizes(values, "brightnesses", NumberColumn.IsBlank(column.Unit) ? inName : column.Unit.Trim('[', ']'));
    }

    private static void RefuseLogarithms(InputTable table, int index, string subject)
    {
        const string Remedy = "Give the fluxes themselves, or name another `AmplitudeColumn`.";
        InputColumn column = table.Columns[index];
        if (Logarithm().IsMatch($"{column.Name} {column.Unit}"))
        {
            throw new InputException($"{subject} holds logarithms. {Remedy}");
        }

        if (BrightnessRemarks.DefinitionOfLogarithms(table, index) is { } definition)
        {
            throw new InputException(
                $"{subject} holds logarithms, by the words {Spelling.Quote(definition)}. {Remedy} "
                    + "If those words mean something else, take them out of the file.");
        }
    }

    /// <summary>Only the ratios of brightnesses count, so any one unit will do.</summary>
    private static void RefuseMixedUnits(InputTable table, int index, double?[] values)
    {
        string name = ColumnNames.OutsideBrackets(table.Columns[index].Name);
        IEnumerable<int> filled = table.Rows.Where(row => values[row] is not null);
        if (table.Find($"{name}_unit", $"{name}_units") is { } units
            && filled.DistinctBy(row => table.TextAt(row, units)).ToArray() is [_, var other, ..])
        {
            throw table.Error(other, units, "is not the unit of the rows above. Give all brightnesses in one.");
        }
    }

    /// <summary>The magnitude of a strain is a size like any other, and shows by its values.</summary>
    private static bool AreMagnitudes(InputTable table, int index, double?[] values)
    {
        const double LeastMagnitude = 0.01;
        InputColumn column = table.Columns[index];
        bool hasOwnUnit = !NumberColumn.IsBlank(column.Unit) || ColumnNames.BracketedIn(column.Name).Any();
        bool isSaid = MagnitudeName().IsMatch(column.Name)
            || MagnitudeName().IsMatch(column.Unit)
            || (!hasOwnUnit && BrightnessRemarks.DefineMagnitudes(table, index, values));
        return isSaid
            && Array.Exists(values, value => value is { } size && Math.Abs(size) is > LeastMagnitude and < FaintestMagnitude);
    }

    private static EventSizes FromMagnitudes(double?[] values, string subject, Doubts doubts)
    {
        double?[] magnitudes =
            Array.ConvertAll(values, value => value is 0 or >= FaintestMagnitude or <= -FaintestMagnitude ? null : value);
        double[] known = [.. magnitudes.OfType<double>()];
        if (2 * known.Count(magnitude => magnitude < BrightestUsualMagnitude) > known.Length)
        {
            throw new InputException(
                $"{subject} holds magnitudes that are too bright to be apparent ones. A fit needs what was seen: give fluxes or "
                    + "apparent magnitudes.");
        }

        doubts.Notes.Add(
            $"Magnitudes, where smaller is brighter, are fitted as fluxes in {Magnitude.FluxUnit}: 1 at magnitude "
                + $"{Magnitude.ZeroPoint}. `MinBrightness` and `ForecastLevel` are magnitudes.");

        // A lone -1 or -9 among real magnitudes stands for a missing one, and would be the record.
        double?[] fluxes =
            Array.ConvertAll(magnitudes, magnitude => magnitude > 0 ? Magnitude.ToFlux(magnitude.Value) : (double?)null);
        return new EventSizes(fluxes, EventSizes.Magnitudes, Unit: null);
    }

    /// <summary>As in peak_mag, Vmag, magpsf and m_V, and not as in image or magnetar.</summary>
    [GeneratedRegex(
        @"magnitude|mags?(?![a-z])|(?<![a-z])mag(psf|auto|ap|peak|max|lim|ab|[ugrizyvbjhk](?![a-z]))"
            + @"|\Am_?([ugrizyvbjhk]|ab|app|peak)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex MagnitudeName();

    [GeneratedRegex("(?<![a-z])(log|(ln|lg|dex|db)(?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex Logarithm();

    [GeneratedRegex(@"\A(9{3,}(\.[09]*)?|1e\+?(20|30|99))\z", RegexOptions.IgnoreCase)]
    private static partial Regex Nines();
}
