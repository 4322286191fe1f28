namespace PehStream.Core.Configuration;

/// <summary>Two bodies, in either order, with their masses as the detector sees them and spins along the orbit's axis.</summary>
internal readonly record struct Binary(double Mass1Solar, double Mass2Solar, double Spin1z = 0, double Spin2z = 0)
{
    private const double SecondsPerSolarMass = 4.925490947641267e-6;

    /// <summary>The total mass as a time, GM/c^3. A frequency times this is called Mf.</summary>
    public double MassSeconds => (Mass1Solar + Mass2Solar) * SecondsPerSolarMass;

    /// <summary>The symmetric mass ratio, which is 1/4 for equal masses.</summary>
    public double Eta => Share1 * Share2;

    /// <summary>The difference of the masses over their sum.</summary>
    public double Delta => Share1 - Share2;

    public double MeanSpin => (Spin1z + Spin2z) / 2;

    public double HalfSpinGap => (Spin1z - Spin2z) / 2;

    /// <summary>The bodies' own angular momentum, over the square of the total mass.</summary>
    public double TotalSpin => (Share1 * Share1 * Spin1z) + (Share2 * Share2 * Spin2z);

    private double Share1 => Mass1Solar / (Mass1Solar + Mass2Solar);

    private double Share2 => Mass2Solar / (Mass1Solar + Mass2Solar);

    public Binary HeavierFirst() => Mass1Solar >= Mass2Solar ? this : new Binary(Mass2Solar, Mass1Solar, Spin2z, Spin1z);
}
