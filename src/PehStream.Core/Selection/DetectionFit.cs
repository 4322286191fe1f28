namespace PehStream.Core.Selection;

/// <summary>
/// The chance that a run's searches find a merger, in the form that Lorenzo-Medina and Dent (arXiv:2408.13383) fitted to those
/// searches' injections. The figures have their names from there.
/// </summary>
internal sealed record DetectionFit : IRunSensitivity
{
    /// <summary>The threshold for which the form was fitted.</summary>
    public const double FarPerYear = 1;

    /// <summary>The mean of GWTC-3, which stands for every merger's spins.</summary>
    public const double EffectiveSpin = 0.06;

    private const double DistancePower = 2.05;

    /// <summary>The scale of the distance at which half are found, in Mpc.</summary>
    public required double D0 { get; init; }

    /// <summary>How that distance falls with the total mass, and a bump on that fall.</summary>
    public required (double B, double L, double C, double Mu, double Sigma) Mass { get; init; }

    /// <summary>How it changes for unequal masses.</summary>
    public required (double A01, double A11, double A21) Asymmetry { get; init; }

    /// <summary>How it changes with the effective spin.</summary>
    public required (double C01, double C11, double D11) Spin { get; init; }

    /// <summary>How steeply the chance falls around that distance.</summary>
    public required (double Gamma, double Delta) Fall { get; init; }

    /// <summary>The chance for the nearest mergers, and a dip in it at some total mass.</summary>
    public required (double Highest, double B1, double Mu, double Sigma) Ceiling { get; init; }

    /// <summary>The masses are as the detector sees them.</summary>
    public double Chance(double mass1Solar, double mass2Solar, double distanceMpc)
    {
        double ceiling = Ceiling.Highest * (1 - (Ceiling.B1 * Bump(mass1Solar + mass2Solar, Ceiling.Mu, Ceiling.Sigma)));
        double ratio = distanceMpc / HalfwayMpc(mass1Solar, mass2Solar);
        double logOdds = (DistancePower * Math.Log(ratio)) + (Fall.Gamma * (ratio - 1)) + (Fall.Delta * ((ratio * ratio) - 1));

        // Far beyond the fitted masses the halfway distance underflows, and the terms are infinities of both signs.
        return double.IsPositiveInfinity(ratio * ratio) ? 0 : ceiling / (1 + Math.Exp(logOdds));
    }

    private static double Bump(double totalSolar, double centreSolar, double logWidth)
    {
        double widths = Math.Log(totalSolar / centreSolar) / logWidth;
        return Math.Exp(-widths * widths / 2);
    }

    private double HalfwayMpc(double mass1Solar, double mass2Solar)
    {
        double totalSolar = mass1Solar + mass2Solar;
        double symmetricRatio = mass1Solar * mass2Solar / (totalSolar * totalSolar);
        double chirpSolar = totalSolar * Math.Pow(symmetricRatio, 0.6);

        double fall = Math.Exp(-Mass.B * totalSolar) * Math.Pow(totalSolar, -Mass.L);
        double byMass = fall + (Mass.C * Bump(totalSolar, Mass.Mu, Mass.Sigma));
        double perAsymmetry = Asymmetry.A01 + (Asymmetry.A11 * totalSolar) + (Asymmetry.A21 * totalSolar * totalSolar);
        double perSpin = Spin.C01 + (Spin.C11 * totalSolar) + (Spin.D11 * Math.Log(totalSolar));
        double byShape = Math.Exp(((1 - (4 * symmetricRatio)) * perAsymmetry) + (EffectiveSpin * perSpin));
        return D0 * Math.Pow(chirpSolar, 5.0 / 6) * byMass * byShape;
    }
}
