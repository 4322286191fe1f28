using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>
/// Reads the density from which injections were drawn, in their two masses and their redshift or distance alone.
/// </summary>
internal sealed class DrawDensity
{
    private const string Joint = "sampling_pdf";
    private const string LogPrefix = "lnpdraw_";
    private const string LogJoint = "lnpdraw_mass1_source_mass2_source_redshift";
    private const string LogJointWithSpins = LogJoint + "_spin1x_spin1y_spin1z_spin2x_spin2y_spin2z";
    private const string AsDrawn = "The population is taken to have the injections' spins.";

    private static readonly Limits Positive = new(1e-300, 1e300);
    private static readonly Limits Logarithm = new(-600, 600);

    /// <summary>Columns whose product has no spins in it, and whose names say that it is in source masses and redshift.</summary>
    private static readonly string[][] Factorings =
    [
        ["mass1_source_mass2_source_sampling_pdf", "redshift_sampling_pdf"],
        ["lnpdraw_mass1_source", "lnpdraw_mass2_source_GIVEN_mass1_source", "lnpdraw_z"],
        [LogJoint],
    ];

    private readonly Sheet _sheet;
    private readonly string[] _factors;

    /// <summary>The named densities suit only a table that has source masses and redshifts.</summary>
    public DrawDensity(Sheet sheet, bool isAtSource)
    {
        _sheet = sheet;
        string[][] choices = isAtSource ? [.. Factorings, [LogJointWithSpins], [Joint]] : [[Joint]];
        _factors = Array.Find(choices, names => names.All(name => sheet.Find(name) is not null))
            ?? throw new InputException(
                $"{sheet.Name} has no column {Joint}: the density from which each injection's masses and redshift were drawn. "
                    + "A density in the spins' magnitudes and angles cannot be read.");
    }

    /// <summary>Each row's density over its weight, and sentences on the spins and the weights.</summary>
    public (double[] Densities, string Assumed) Read(int[] rows)
    {
        double[][] factors = [.. _factors.Select(name => Factor(name, rows))];
        string? weightColumn = _sheet.Find("mixture_weight", "weights", "weight");
        double[]? weights = weightColumn is null ? null : _sheet.Checked(weightColumn, rows, new Limits(0, Positive.Max));
        var spins = SpinDensity.Of(_sheet, rows);
        bool hasSpins = HasSpins(spins);

        double[] densities = new double[_sheet.RowCount];
        foreach (int row in rows)
        {
            double drawn = factors.Aggregate(1.0, (product, factor) => product * factor[row]);
            densities[row] = drawn / (weights?[row] ?? 1) / (hasSpins ? spins!.At(row) : 1);
        }

        string weighted = weightColumn is null ? "" : $" Each injection counts {Spelling.Quote(weightColumn)} times.";
        return (densities, (hasSpins ? spins!.Description : AsDrawn) + weighted);
    }

    private double[] Factor(string name, int[] rows) => name.StartsWith(LogPrefix, StringComparison.Ordinal)
        ? Array.ConvertAll(_sheet.Checked(_sheet.Require(name), rows, Logarithm), Math.Exp)
        : _sheet.Checked(_sheet.Require(name), rows, Positive);

    /// <summary>A density with spins, taken for one without, would put the volume-time out by a large factor.</summary>
    private bool HasSpins(SpinDensity? spins)
    {
        bool? hasSpins = _factors[0] switch
        {
            LogJointWithSpins => true,
            Joint => _sheet.HasSpinsInDensity,
            _ => false,
        };
        bool mentionsSpins = spins is not null || _sheet.Find("chi_eff", "a_1", "spin1_magnitude") is not null;
        if (hasSpins is null && mentionsSpins)
        {
            throw new InputException(
                $"{_sheet.Name} has spins, and does not say whether its {Joint} is a density in them too, as LIGO-Virgo-KAGRA's "
                    + $"is. Add the line '# {TableSheet.SpinsKey} = true', or false.");
        }

        // An HDF5 file without any spins cannot have them in its density.
        bool isDefault = _sheet is Hdf5Sheet && _factors[0] == Joint && !mentionsSpins;
        if (hasSpins == true && spins is null && !isDefault)
        {
            throw new InputException(
                $"{_sheet.Name} has spins in its density, and lacks their components spin1z, spin2z and, if they are tilted, "
                    + $"spin1x to spin2y. Add them, or divide the spins out of {Joint}.");
        }

        return hasSpins == true && spins is not null;
    }
}
