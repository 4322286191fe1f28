using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads the mergers that a user wants added to strain, from a table of their own or an exported one.</summary>
internal static class InjectionFile
{
    private const string Expected =
        "It needs time, mass1, mass2, distance, ra, dec, psi, inclination and phase, and may have spin1z and spin2z.";

    /// <summary>An angle at its limit may have been rounded up, as in 3.142.</summary>
    private const double RoundingRadians = 0.005;

    /// <summary>The waveform is fitted to a ratio of 18, and is tested to stay well behaved up to this.</summary>
    private const double LargestMassRatio = 1000;

    private static readonly Quantity Time = new(Limits.TimeGps, "a GPS time in seconds");
    private static readonly Quantity Mass = new(new Limits(0.1, 100_000), "a mass from 0.1 to 100,000 suns");
    private static readonly Quantity Spin = new(new Limits(-1, 1), "a spin from -1 to 1");
    private static readonly Quantity Distance = new(Limits.DistanceMpc, "a distance from 0.001 to 1,000,000 Mpc");
    private static readonly Quantity Turn = Angle(-Math.Tau, Math.Tau, "-2 pi to 2 pi");
    private static readonly Quantity Declination = Angle(-Math.PI / 2, Math.PI / 2, "-pi/2 to pi/2");
    private static readonly Quantity Inclination = Angle(0, Math.PI, "0 to pi");

    /// <summary>In order of time.</summary>
    public static List<GivenMerger> Read(string path)
    {
        string text = TextFile.Read(path, TextTable.MaxMegabytes);
        TextTable table = MergerRows(text, TextFile.Describe(path));

        int distanceColumn = ColumnOf(table, "distance", "luminosity_distance");
        double[] distancesMpc = Values(table, distanceColumn, Distance, DistanceUnit.Of(table.Columns[distanceColumn], text).Mpc);
        double[] times = Values(table, ColumnOf(table, "time"), Time);
        double[] rightAscensions = Angles(table, "ra", Turn);
        double[] declinations = Angles(table, "dec", Declination);
        double[] psis = Angles(table, "psi", Turn);
        double[] inclinations = Angles(table, "inclination", Inclination);
        double[] phases = Angles(table, "phase", Turn);

        GivenMerger MergerOf(Binary binary, int row) => new()
        {
            TimeGps = times[row],
            Binary = binary,
            LuminosityDistanceMpc = distancesMpc[row],
            RightAscensionRadians = rightAscensions[row],
            DeclinationRadians = declinations[row],
            PsiRadians = psis[row],
            InclinationRadians = inclinations[row],
            PhaseRadians = phases[row],
        };
        return [.. Binaries(table).Select(MergerOf).OrderBy(merger => merger.TimeGps)];
    }

    /// <summary>Every number that decides the mergers' strain.</summary>
    public static double[] ValuesOf(IEnumerable<GivenMerger> mergers) =>
    [
        .. mergers.SelectMany(merger => new[]
        {
            merger.TimeGps, merger.Binary.Mass1Solar, merger.Binary.Mass2Solar, merger.Binary.Spin1z, merger.Binary.Spin2z,
            merger.LuminosityDistanceMpc, merger.RightAscensionRadians, merger.DeclinationRadians, merger.PsiRadians,
            merger.InclinationRadians, merger.PhaseRadians,
        }),
    ];

    private static TextTable MergerRows(string text, string name)
    {
        static bool IsHeader(string[] cells) => cells.Length > 1 && ColumnNames.Find(cells, "time", "mass1") is not null;
        TextTable table = TextTable.Parse(text, name, IsHeader)
            ?? throw new InputException($"{name} has no header that names the columns of mergers. {Expected}");
        if (ColumnNames.Find(table.Columns, "population") is { } population)
        {
            table = table with { Rows = table.Rows.FindAll(row => row.Cells[population] != Injection.GlitchPopulation) };
        }

        return table.Rows.Count > 0 ? table : throw new InputException($"{name} lists no merger. Give a row for each.");
    }

    private static Binary[] Binaries(TextTable table)
    {
        double[] SpinsOf(string name) =>
            ColumnNames.Find(table.Columns, name) is { } column ? Values(table, column, Spin) : new double[table.Rows.Count];

        int secondColumn = ColumnOf(table, "mass2");
        double[] masses1Solar = Values(table, ColumnOf(table, "mass1"), Mass);
        double[] masses2Solar = Values(table, secondColumn, Mass);
        double[] spins1z = SpinsOf("spin1z");
        double[] spins2z = SpinsOf("spin2z");

        var binaries = new Binary[table.Rows.Count];
        for (int row = 0; row < binaries.Length; row++)
        {
            binaries[row] = new Binary(masses1Solar[row], masses2Solar[row], spins1z[row], spins2z[row]).HeavierFirst();
            if (binaries[row].Mass1Solar > LargestMassRatio * binaries[row].Mass2Solar)
            {
                string problem = $"must be within a factor of {LargestMassRatio} of the other mass.";
                throw table.Error(table.Rows[row], secondColumn, problem);
            }
        }

        return binaries;
    }

    private static double[] Angles(TextTable table, string name, Quantity angle)
    {
        int column = ColumnOf(table, name);
        string heading = table.Columns[column];
        if (ColumnNames.Mentions(heading, "deg") || ColumnNames.Mentions(heading, "degrees"))
        {
            throw new InputException($"{table.Name}: the column {Spelling.Quote(heading)} is in degrees. Give radians.");
        }

        return Values(table, column, angle);
    }

    private static double[] Values(TextTable table, int column, Quantity quantity, double scale = 1)
    {
        double Checked(double? cell, int row) => (scale * cell) switch
        {
            null => throw table.Error(table.Rows[row], column, $"is blank. Give {quantity.Wanted}."),
            { } value when quantity.Limits.Contains(value) => value,
            _ => throw table.Error(table.Rows[row], column, $"is out of range. Give {quantity.Wanted}."),
        };
        return [.. NumberColumn.Read(table, column).Select(Checked)];
    }

    private static int ColumnOf(TextTable table, params string[] names) => ColumnNames.Find(table.Columns, names)
        ?? throw new InputException($"{table.Name} has no column {Spelling.Quote(names[0])} in its header. {Expected}");

    private static Quantity Angle(double lowRadians, double highRadians, string range) =>
        new(new Limits(lowRadians - RoundingRadians, highRadians + RoundingRadians), $"radians from {range}, not degrees");

    /// <summary>The values that a column may hold, and how a message asks for them.</summary>
    private sealed record Quantity(Limits Limits, string Wanted);
}
