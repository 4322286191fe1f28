using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Formats.Columns;

/// <summary>The truth table, which is wider for a network, and wider still for strain.</summary>
internal static class InjectionTable
{
    public static Table<Injection> For(Settings settings, int formatVersion)
    {
        // Recorded strain without injections keeps the columns with which its empty table was released.
        if (settings is { HasStrain: true, HasInjections: true })
        {
            return OfStrain(settings.Ifos, formatVersion);
        }

        return settings.IsNetwork
            ? NetworkTables.Injections(settings.Ifos, formatVersion)
            : RunTables.Injections.InFormat(formatVersion);
    }

    public static Table<Injection> OfStrain(IEnumerable<string> ifos, int formatVersion) => NetworkTables
        .Injections(ifos, formatVersion)
        .With("mass1", row => row.Mass1Solar, (row, cell) => row with { Mass1Solar = cell })
        .With("mass2", row => row.Mass2Solar, (row, cell) => row with { Mass2Solar = cell })
        .With("spin1z", row => row.Spin1z, (row, cell) => row with { Spin1z = cell })
        .With("spin2z", row => row.Spin2z, (row, cell) => row with { Spin2z = cell })
        .With("inclination", row => row.InclinationRadians, (row, cell) => row with { InclinationRadians = cell })
        .With("phase", row => row.PhaseRadians, (row, cell) => row with { PhaseRadians = cell })
        .WithOptionalText("glitch_kind", row => row.GlitchKind, (row, cell) => row with { GlitchKind = cell });
}
