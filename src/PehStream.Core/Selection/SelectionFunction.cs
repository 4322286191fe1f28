namespace PehStream.Core.Selection;

/// <summary>Which mergers the searches behind a catalog would have found, run by run.</summary>
/// <param name="Name">The built-in name, or the file.</param>
/// <param name="Description">What it is, in a sentence after "by".</param>
/// <param name="Runs">In order of time. They do not overlap.</param>
/// <param name="FarPerYear">The false-alarm rate under which a merger counts as found, if that is known.</param>
internal sealed record SelectionFunction(string Name, string Description, IReadOnlyList<ObservingRun> Runs, double? FarPerYear)
{
    /// <summary>What its reader had to assume.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
