namespace PehStream.Core.Search.Bank;

/// <summary>Finds a peak between evenly spaced values.</summary>
internal static class Parabola
{
    /// <summary>The top of the parabola through three values, within one step of the middle one.</summary>
    public static (double Offset, double Height) Top(double before, double middle, double after)
    {
        double slope = (after - before) / 2;
        double bend = (2 * middle) - before - after;
        double offset = bend > 0 ? Math.Clamp(slope / bend, -1, 1) : 0;
        return (offset, middle + (offset * (slope - (bend * offset / 2))));
    }
}
