namespace PehStream.Core.Results;

/// <summary>An event of a catalog, or a record.</summary>
/// <param name="TimeGps">When it happened.</param>
/// <param name="Value">A luminosity distance in Mpc, or a brightness in any one unit.</param>
/// <param name="Name">Its name, if it has one.</param>
public readonly record struct CatalogEvent(double TimeGps, double Value, string? Name = null);
