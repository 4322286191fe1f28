namespace PehStream.Inference.Ensembles;

/// <summary>The part of a plan that gives meaning to its results.</summary>
internal sealed record PlanOutline(
    int Runs, string? Level, string? SweepKey, IReadOnlyList<(string? Value, double TrueR0)> Points);
