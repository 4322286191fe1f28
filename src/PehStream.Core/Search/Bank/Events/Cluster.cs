using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>The coincidences of all templates at one time, which make one event.</summary>
/// <param name="Best">The one whose template fits best.</param>
/// <param name="Rank">The log of the sum of their likelihoods.</param>
internal readonly record struct Cluster(TemplateCoincidence Best, double Rank)
{
    public double Seconds => Best.Seconds;

    public Cluster With(in TemplateCoincidence other) => new(other.Fit > Best.Fit ? other : Best, LogSum.Of(Rank, other.Rank));
}
