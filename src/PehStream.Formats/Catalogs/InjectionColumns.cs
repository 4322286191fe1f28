using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Units;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads the columns of a table of mergers, and refuses one that would be misread.</summary>
internal sealed partial class InjectionColumns(InputTable table)
{
    public const string Expected =
        "It needs time, mass1, mass2, distance, ra, dec, psi, inclination and phase, and may have spin1z and spin2z.";

    /// <summary>An angle at its limit may have been rounded up, as in 3.142.</summary>
    private const double RoundingRadians = 0.005;

    private static readonly Quantity Time = new(
        Limits.TimeGps, "a GPS time in seconds", ["GPS", "s", "sec", "secs", "second", "seconds", "geocentric"]);

    private static readonly Quantity Spin = new(new Limits(-1, 1), "a spin from -1 to 1", ["dimensionless", "1"]);

    private static readonly Quantity Mass = new(
        new Limits(0.1, 100_000),
        "a mass from 0.1 to 100,000 suns, as the detector sees it",
        ["Msun", "Msol", "M\u2609", "solMass", "M", "sun", "suns", "solar", "mass", "masses", "detector", "frame"]);

    private static readonly Quantity Distance = new(Limits.DistanceMpc, "a distance from 0.001 to 1,000,000 Mpc", Words: []);

    private static readonly char[] WordBreaks = [' ', '_', '-', ',', '\'', '"', '[', ']', '(', ')'];

    private static readonly string[] WordsOfAngles = ["rad", "radian", "radians", "J2000", "ICRS"];

    public double[] TimesGps() => Values(IndexOf("time"), Time);

    public double[] MassesSolar(string name) => Values(IndexOf(name), Mass);

    public double[] DistancesMpc()
    {
        int column = IndexOf("distance", "luminosity_distance");
        LengthUnit unit = DistanceColumn.UnitOf(table, column);
        string inUnit = unit == LengthUnit.Megaparsec ? "" : $", where this column is in {Spelling.Quote(unit.Name)}";
        return Scaled(column, Distance with { Wanted = Distance.Wanted + inUnit }, unit.Mpc);
    }

    public double[] AnglesRadians(string name, double lowest, double highest, string range)
    {
        var limits = new Limits(lowest - RoundingRadians, highest + RoundingRadians);
        return Values(IndexOf(name), new Quantity(limits, $"radians from {range}, not degrees", WordsOfAngles));
    }

    /// <summary>The spins of body 1 or 2 along the orbit's axis, which are zero without a column.</summary>
    public double[] Spins(int body)
    {
        int? along = Find($"spin{body}z");
        for (int column = 0; column < table.Columns.Length; column++)
        {
            Match name = SpinName().Match(ColumnNames.LettersOutsideBrackets(table.Columns[column].Name));
            bool isLeftOut = name.Groups["body"].Value == $"{body}" && (along is null || name.Groups["across"].Success);
            if (isLeftOut && table.Rows.Any(row => NumberColumn.Parse(table.TextAt(row, column)) is not (null or 0)))
            {
                throw new InputException(
                    $"{table.Name}: the spins in {table.Quoted(column)} would be left out. "
                        + "Give only the parts along the orbit's axis, as spin1z and spin2z.");
            }
        }

        return along is null ? new double[table.RowCount] : Values(along.Value, Spin);
    }

    public int IndexOf(params string[] names) => Find(names)
        ?? throw new InputException($"{table.Name} has no column {Spelling.Quote(names[0])} in its header. {Expected}");

    /// <summary>As in spin1, spin2x, s1z, chi1 and a_2.</summary>
    [GeneratedRegex(@"\A(spin|chi|s|a)(?<body>[12])((?<across>[xy])|z)?\z")]
    private static partial Regex SpinName();

    private int? Find(params string[] names)
    {
        int? found = table.Find(names);
        if (found is { } column)
        {
            table.CheckUnique(column);
        }

        return found;
    }

    private double[] Values(int column, Quantity quantity)
    {
        string heading = table.Columns[column].Name;
        IEnumerable<string> words = ColumnNames.BracketedIn(heading)
            .Append(table.Columns[column].Unit)
            .SelectMany(unit => unit.Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries));
        if (words.Except(quantity.Words, StringComparer.OrdinalIgnoreCase).ToArray() is [var odd, ..])
        {
            throw new InputException(
                $"{table.Name}: the unit of {Spelling.Quote(heading)} has {Spelling.Quote(odd)}, and it must be "
                    + $"{quantity.Wanted}. Convert the values if need be, and take that word out.");
        }

        return Scaled(column, quantity, scale: 1);
    }

    private double[] Scaled(int column, Quantity quantity, double scale)
    {
        double Checked(double? cell, int row) => (scale * cell) switch
        {
            null => throw table.Error(row, column, $"is blank. Give {quantity.Wanted}."),
            { } value when quantity.Limits.Contains(value) => value,
            _ => throw table.Error(row, column, $"is out of range. Give {quantity.Wanted}."),
        };
        return [.. NumberColumn.Read(table, column).Select(Checked)];
    }

    /// <summary>The values that a column may hold, how a message asks for them, and the words that its unit may have.</summary>
    private sealed record Quantity(Limits Limits, string Wanted, string[] Words);
}
