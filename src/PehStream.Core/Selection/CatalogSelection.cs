namespace PehStream.Core.Selection;

/// <summary>What a catalog says of one event, whether or not a fit can use it.</summary>
/// <param name="TimeGps">When it happened.</param>
/// <param name="Name">Its name, if it has one.</param>
/// <param name="DistanceMpc">Its luminosity distance, if it has one.</param>
internal sealed record CatalogRow(double TimeGps, string? Name, double? DistanceMpc)
{
    /// <summary>Whether it passes the user's conditions.</summary>
    public bool IsWanted { get; init; } = true;

    /// <summary>At the source.</summary>
    public double? HeavierSolar { get; init; }

    public double? LighterSolar { get; init; }

    public double? FarPerYear { get; init; }
}

/// <summary>A selection as it applies to one catalog.</summary>
/// <param name="Function">The whole selection.</param>
/// <param name="Runs">Those that are fitted, in order. They make up the catalog's live time.</param>
/// <param name="Rows">Every event of the catalog, by which a fit can tell whether the selection suits it.</param>
internal sealed record CatalogSelection(
    SelectionFunction Function, IReadOnlyList<ObservingRun> Runs, IReadOnlyList<CatalogRow> Rows);
