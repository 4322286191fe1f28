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

    /// <summary>Its description, and what follows its name in any remark.</summary>
    private static IEnumerable<string> DefinitionsOf(InputTable table, int index)
    {
        InputColumn column = table.Columns[index];
        IEnumerable<Clause> clauses = ColumnRemarks.Of(table, index, text => ColumnRemarks.After(column.Name, text).Any());
        return clauses.SelectMany(clause => ColumnRemarks.After(column.Name, clause.Text)).Append(column.Description);
    }

    private static void RefuseLogarithms(InputTable table, int index, string subject)
    {
        const string Remedy = "Give the fluxes themselves, or name another `AmplitudeColumn`.";
        InputColumn column = table.Columns[index];
        if (Logarithm().IsMatch($"{column.Name} {column.Unit}"))
        {
            throw new InputException($"{subject} holds logarithms. {Remedy}");
        }

        if (DefinitionsOf(table, index).FirstOrDefault(text => Defines(text, LogarithmWords())) is { } definition)
        {
            throw new InputException(
                $"{subject} holds logarithms, by the words {Spelling.Quote(definition.Trim(':', '=', ' '))}. {Remedy}");
        }
    }

    /// <summary>Whether these words say what the values are, and not where they came from or how they were cut.</summary>
    private static bool Defines(string text, Regex words) =>
        words.Match(text) is { Success: true } match && !Digression().IsMatch(text.AsSpan(0, match.Index));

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
        bool IsDefinition(string text) => MagnitudeFirst().IsMatch(text) || (Defines(text, MagnitudeWord()) && AreUsual(values));
        bool isSaid = MagnitudeName().IsMatch(column.Name)
            || MagnitudeName().IsMatch(column.Unit)
            || (!hasOwnUnit && DefinitionsOf(table, index).Any(IsDefinition));
        return isSaid
            && Array.Exists(values, value => value is { } size && Math.Abs(size) is > LeastMagnitude and < FaintestMagnitude);
    }

    /// <summary>Whether most lie between the magnitudes 10 and 30, as those of a survey of transients do.</summary>
    private static bool AreUsual(double?[] values) =>
        values.Count(value => value is > 10 and < 30) > 0.8 * values.Count(value => value > 0);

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

    /// <summary>As in "is in magnitudes" and "Peak r-band magnitude", and not as in "spans two orders of magnitude".</summary>
    [GeneratedRegex(
        @"\A(\W|(is|are|in|an?|the|units?|given|peak|apparent|observed|discovery|ab|vega|band|[ugrizyvbjhk])(?![a-z])|_)*"
            + @"(ab)?mag(nitude)?s?(?![a-z]| of)|ucd=phot\.mag",
        RegexOptions.IgnoreCase)]
    private static partial Regex MagnitudeFirst();

    [GeneratedRegex("(?<![a-z])(log|(ln|lg|dex|db)(?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex Logarithm();

    [GeneratedRegex(@"(?<![a-z]|[0-9] ?)(ab)?mag(nitude)?s?(?![a-z]| of)", RegexOptions.IgnoreCase)]
    private static partial Regex MagnitudeWord();

    /// <summary>A bare "log" is one only at the start, and may later be a logbook.</summary>
    [GeneratedRegex(
        @"\A(\W|(is|are|in|the) )*log(?![a-z])"
            + @"|(?<![a-z])(log_?(10|2)|logarithm(s|ic)?(?![a-z])|(natural|decimal|common) log"
            + @"|log of|(log|ln|lg) ?\(|dex(?![a-z]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex LogarithmWords();

    [GeneratedRegex(
        "(?<![a-z])(from|not|by|for|with|than|orders?|limit|cut|drawn|uniform(ly)?|converted|binned|errors?)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Digression();

    [GeneratedRegex(@"\A(9{3,}(\.[09]*)?|1e\+?(20|30|99))\z", RegexOptions.IgnoreCase)]
    private static partial Regex Nines();
}
