using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads the mergers that a user wants added to strain, from a table of their own or an exported one.</summary>
internal static class InjectionFile
{
    /// <summary>The waveform is fitted to a ratio of 18, and is tested to stay well behaved up to this.</summary>
    private const double LargestMassRatio = 1000;

    /// <summary>In order of time.</summary>
    public static List<GivenMerger> Read(string path)
    {
        InputTable table = MergerRows(path);
        var columns = new InjectionColumns(table);
        double[] Turns(string name) => columns.AnglesRadians(name, -Math.Tau, Math.Tau, "-2 pi to 2 pi");

        double[] distancesMpc = columns.DistancesMpc();
        double[] times = columns.TimesGps();
        double[] rightAscensions = Turns("ra");
        double[] declinations = columns.AnglesRadians("dec", -Math.PI / 2, Math.PI / 2, "-pi/2 to pi/2");
        double[] psis = Turns("psi");
        double[] inclinations = columns.AnglesRadians("inclination", 0, Math.PI, "0 to pi");
        double[] phases = Turns("phase");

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
        return [.. Binaries(table, columns).Select(MergerOf).OrderBy(merger => merger.TimeGps)];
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

    private static InputTable MergerRows(string path)
    {
        string name = TextFile.Describe(path);
        static bool IsHeader(string[] cells) => cells.Length > 1 && ColumnNames.Find(cells, "time", "mass1") is not null;
        InputTable table = TableReader.Read(path, TableReader.WithHeader(IsHeader)).OnlySound(IsHeader)
            ?? throw new InputException($"{name} has no header that names the columns of mergers. {InjectionColumns.Expected}");
        if (table.Find("population") is { } population)
        {
            table = table.Where(row => table.TextAt(row, population) != Injection.GlitchPopulation);
        }

        return table.RowCount > 0 ? table : throw new InputException($"{name} lists no merger. Give a row for each.");
    }

    private static Binary[] Binaries(InputTable table, InjectionColumns columns)
    {
        double[] masses1Solar = columns.MassesSolar("mass1");
        double[] masses2Solar = columns.MassesSolar("mass2");
        double[] spins1z = columns.Spins(body: 1);
        double[] spins2z = columns.Spins(body: 2);

        var binaries = new Binary[table.RowCount];
        for (int row = 0; row < binaries.Length; row++)
        {
            binaries[row] = new Binary(masses1Solar[row], masses2Solar[row], spins1z[row], spins2z[row]).HeavierFirst();
            if (binaries[row].Mass1Solar > LargestMassRatio * binaries[row].Mass2Solar)
            {
                string problem = $"must be within a factor of {LargestMassRatio} of the other mass.";
                throw table.Error(row, columns.IndexOf("mass2"), problem);
            }
        }

        return binaries;
    }
}
