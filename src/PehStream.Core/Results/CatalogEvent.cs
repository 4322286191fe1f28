namespace PehStream.Core.Results;

/// <summary>A row of a catalog: a distance in Mpc, or a brightness in the catalog's own unit.</summary>
internal readonly record struct CatalogEvent(double TimeGps, double Value, string? Name);
