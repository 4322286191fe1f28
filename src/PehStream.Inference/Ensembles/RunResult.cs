using PehStream.Core.Configuration;

namespace PehStream.Inference.Ensembles;

internal sealed record RunEstimate(FitMethod Method, StarFormation Sfr, double R0, double Low, double High);

/// <summary>What one run of an ensemble gave.</summary>
internal sealed record RunResult(
    int Point, int Run, ulong Seed, int Triggers, int Records, bool Warned, IReadOnlyList<RunEstimate> Estimates);
