namespace PehStream.Core.Configuration;

/// <summary>A vector that turns with the Earth. Z points to the north pole, and X to the Greenwich meridian.</summary>
internal readonly record struct EarthVector(double X, double Y, double Z)
{
    public double Dot(EarthVector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public double DistanceTo(EarthVector other)
    {
        var between = new EarthVector(X - other.X, Y - other.Y, Z - other.Z);
        return Math.Sqrt(between.Dot(between));
    }
}
