using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>The unit of a column of distances, from its name or from Astropy's ECSV header. Without one it is Mpc.</summary>
internal sealed record DistanceUnit(string Name, double Mpc)
{
    private const double MpcPerLightYear = 3.066013938e-7;

    private static readonly DistanceUnit Megaparsec = new("Mpc", 1);

    private static readonly DistanceUnit[] Known =
    [
        Megaparsec,
        new("Gpc", 1e3),
        new("kpc", 1e-3),
        new("pc", 1e-6),
        new("Gly", 1e9 * MpcPerLightYear),
        new("Mly", 1e6 * MpcPerLightYear),
        new("ly", MpcPerLightYear),
    ];

    public static string[] Names => Array.ConvertAll(Known, unit => unit.Name);

    public static DistanceUnit Of(string column, string text)
    {
        if (ColumnNames.Find([column], "z", "redshift") is not null)
        {
            throw new InputException($"The column {Spelling.Quote(column)} holds redshifts. Give luminosity distances.");
        }

        if (StatedUnit.InEcsvHeader(column, text) is not { } declared)
        {
            return Array.Find(Known, unit => ColumnNames.Mentions(column, unit.Name)) ?? Megaparsec;
        }

        return Array.Find(Known, unit => unit.Name == declared)
            ?? throw new InputException($"The column {Spelling.Quote(column)} is in {Spelling.Quote(declared)}. Give Mpc.");
    }
}
