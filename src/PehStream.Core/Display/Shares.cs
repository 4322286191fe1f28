namespace PehStream.Core.Display;

/// <summary>Where the energy of a series or a spectrum lies.</summary>
internal static class Shares
{
    /// <summary>The first index up to which the energies add up to a share of them all.</summary>
    public static int IndexHolding(double[] energies, double share)
    {
        double missing = share * energies.Sum();
        for (int i = 0; i < energies.Length; i++)
        {
            missing -= energies[i];
            if (missing <= 0)
            {
                return i;
            }
        }

        return energies.Length - 1;
    }
}
