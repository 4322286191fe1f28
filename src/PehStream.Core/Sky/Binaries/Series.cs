namespace PehStream.Core.Sky.Binaries;

/// <summary>Polynomials with the constant first. MathNet's take arrays, which would be garbage for every binary.</summary>
internal static class Series
{
    public static double At(double x, params ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int power = coefficients.Length - 1; power >= 0; power--)
        {
            sum = (sum * x) + coefficients[power];
        }

        return sum;
    }

    public static double SlopeAt(double x, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int power = coefficients.Length - 1; power >= 1; power--)
        {
            sum = (sum * x) + (power * coefficients[power]);
        }

        return sum;
    }
}
