namespace PehStream.Core.Configuration;

/// <summary>The groups among the models of <see cref="StarFormation"/>.</summary>
internal static class StarFormations
{
    /// <summary>The slope of <see cref="StarFormation.PowerLaw"/>.</summary>
    public const double Kappa = 2.9;

    /// <summary>Those that hold at every redshift. "Every model" means these.</summary>
    public static StarFormation[] Histories { get; } = [.. Enum.GetValues<StarFormation>().Except([StarFormation.PowerLaw])];
}
