using PehStream.Core.Configuration;

namespace PehStream.Inference.Ensembles;

/// <summary>One method under one star formation model, at one point of the sweep.</summary>
internal sealed record EnsembleRow(
    int Point, string? Value, double TrueR0, StarFormation Model, MethodSummary Summary, IReadOnlyList<Interval> Estimates);
