using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>The masses and spins that a bank covers.</summary>
internal readonly record struct BinaryRange(double MinMassSolar, double MaxMassSolar, double MaxSpin)
{
    public static BinaryRange Of(BankSettings bank) => new(bank.MinMassSolar, bank.MaxMassSolar, bank.MaxSpin);

    /// <summary>The least range that holds some binaries.</summary>
    public static BinaryRange Around(IReadOnlyList<Binary> binaries) => new(
        binaries.Min(binary => Math.Min(binary.Mass1Solar, binary.Mass2Solar)),
        binaries.Max(binary => Math.Max(binary.Mass1Solar, binary.Mass2Solar)),
        binaries.Max(binary => Math.Max(Math.Abs(binary.Spin1z), Math.Abs(binary.Spin2z))));

    /// <summary>A binary with uniform spins. Its numbers are floats, as a bank's file holds them.</summary>
    /// <param name="slope">The density of each mass falls as this power of it.</param>
    /// <param name="random">The generator.</param>
    public Binary Draw(double slope, ref SplitMix random) => new Binary(
        (float)MassAt(slope, random.NextUniform()),
        (float)MassAt(slope, random.NextUniform()),
        SpinAt(random.NextUniform()),
        SpinAt(random.NextUniform())).HeavierFirst();

    private double SpinAt(double share) => MaxSpin > 0 ? (float)(MaxSpin * ((2 * share) - 1)) : 0;

    private double MassAt(double slope, double share) => slope == 1
        ? MinMassSolar * Math.Pow(MaxMassSolar / MinMassSolar, share)
        : Math.Pow(double.Lerp(Math.Pow(MinMassSolar, 1 - slope), Math.Pow(MaxMassSolar, 1 - slope), share), 1 / (1 - slope));
}
