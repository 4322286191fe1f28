using System.Drawing;

namespace PehStream.Formats.Images;

/// <summary>Energy over time and frequency as an image, in the same colours for the report and the live page.</summary>
internal static class EnergyImage
{
    private const int Levels = 64;

    /// <summary>Evenly spaced colours of the map viridis, whose brightness rises steadily, also for the colour-blind.</summary>
    private static readonly Color[] Viridis = Array.ConvertAll(
        [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725], Color.FromArgb);

    /// <summary>From an energy of 0 up to the top of the scale.</summary>
    public static IReadOnlyList<Color> Colors { get; } = [.. Enumerable.Range(0, Levels).Select(ColorOf)];

    /// <summary>The first row of energies is drawn at the bottom. Those above the top of the scale get its colour.</summary>
    public static byte[] Png(float[,] energies, double topEnergy)
    {
        byte LevelOf(float energy) => (byte)Math.Min(Levels - 1, Levels * energy / topEnergy);
        byte[] Pixels(int row) =>
            [.. Enumerable.Range(0, energies.GetLength(1)).Select(column => LevelOf(energies[row, column]))];

        return PalettePng.Of([.. Enumerable.Range(0, energies.GetLength(0)).Reverse().Select(Pixels)], Colors);
    }

    private static Color ColorOf(int level)
    {
        double position = (Viridis.Length - 1.0) * level / (Levels - 1);
        Color below = Viridis[(int)Math.Floor(position)];
        Color above = Viridis[(int)Math.Ceiling(position)];
        int Mixed(byte from, byte to) => (int)Math.Round(double.Lerp(from, to, position % 1));

        return Color.FromArgb(Mixed(below.R, above.R), Mixed(below.G, above.G), Mixed(below.B, above.B));
    }
}
