using PehStream.Formats.Tables;

namespace PehStream.Formats.Catalogs;

/// <summary>The sizes of a table's events, in the unit that a fit takes: Mpc, sigma, or any unit of brightness.</summary>
/// <param name="Values">One for each row, or null where it is missing.</param>
/// <param name="Quantity">What the table has, such as distances or magnitudes.</param>
/// <param name="Unit">The table's own unit, or null if it has none.</param>
internal sealed record EventSizes(double?[] Values, string Quantity, string? Unit)
{
    public const string Magnitudes = "magnitudes";

    /// <summary>Whether neither the table nor the user gave the unit.</summary>
    public bool IsUnitAssumed { get; init; }

    /// <summary>The middle of the positive values, or null if there is none.</summary>
    public static double? MedianOf(double?[] values) =>
        NumberColumn.PositiveInOrder(values) is { Length: > 0 } sorted ? sorted[sorted.Length / 2] : null;
}
