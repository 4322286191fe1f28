using PehStream.Core.Configuration;

namespace PehStream.Inference.Ensembles;

internal enum EnsembleLevel
{
    Samples,
    Events,
}

/// <summary>One value of the swept setting, or the only point of an ensemble without a sweep.</summary>
internal sealed record SweepPoint(string? Value, Settings Settings);

/// <summary>Everything that decides an ensemble's result. Run i of each point has the seed plus i.</summary>
internal sealed record EnsemblePlan(
    int Runs, EnsembleLevel Level, string? SweepKey, IReadOnlyList<SweepPoint> Points, FitOptions Options);
