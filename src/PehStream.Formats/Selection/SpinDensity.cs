using PehStream.Core.Configuration;

namespace PehStream.Formats.Selection;

/// <summary>
/// The population's density in the injections' spin components, which cancels that of the draws. Magnitudes are uniform up to
/// the largest that was drawn, and directions isotropic, or along the orbit's axis if the injections' are.
/// </summary>
internal sealed class SpinDensity
{
    private static readonly Limits Component = new(-1, 1);

    private readonly double[][] _magnitudes;
    private readonly bool _isAligned;
    private readonly double _largest;

    private SpinDensity(double[][] magnitudes, bool isAligned, int[] rows)
    {
        _magnitudes = magnitudes;
        _isAligned = isAligned;
        _largest = magnitudes.Max(body => rows.Max(row => body[row]));
    }

    public string Description =>
        $"The population's spins are taken as {(_isAligned ? "aligned" : "isotropic")}, and uniform in size up to {_largest:F2}.";

    /// <summary>Null if the table has no components of spins, or only zeros.</summary>
    public static SpinDensity? Of(Sheet sheet, int[] rows)
    {
        if (sheet.Find("spin1z", "spin2z") is null)
        {
            return null;
        }

        bool hasTilts = sheet.Find("spin1x", "spin1y", "spin2x", "spin2y") is not null;
        double[] Read(string name) => sheet.Checked(sheet.Require(name), rows, Component);
        double[] InPlane(int body) =>
            hasTilts ? [.. Read($"spin{body}x").Zip(Read($"spin{body}y"), double.Hypot)] : new double[sheet.RowCount];

        double[][] inPlane = [InPlane(1), InPlane(2)];
        double[][] magnitudes =
            [.. inPlane.Select((across, body) => across.Zip(Read($"spin{body + 1}z"), double.Hypot).ToArray())];
        var density = new SpinDensity(magnitudes, isAligned: inPlane.All(body => rows.All(row => body[row] == 0)), rows);
        return density._largest > 0 ? density : null;
    }

    public double At(int row) => OfBody(_magnitudes[0][row]) * OfBody(_magnitudes[1][row]);

    private double OfBody(double magnitude) =>
        _isAligned ? 1 / (2 * _largest) : 1 / (4 * Math.PI * magnitude * magnitude * _largest);
}
