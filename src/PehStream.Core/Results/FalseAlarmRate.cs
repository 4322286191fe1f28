namespace PehStream.Core.Results;

/// <summary>How often the time slides reach a rank: a row of the background table.</summary>
/// <param name="Ifos">The detectors that were live, as in <c>H1,L1</c>.</param>
/// <param name="Rank">The rank.</param>
/// <param name="FalseAlarmHz">The slid events above it, and one more, over the live time of the slides.</param>
public readonly record struct FalseAlarmRate(string Ifos, double Rank, double FalseAlarmHz)
{
    internal static IEnumerable<FalseAlarmRate> RowsOf(Dictionary<string, FalseAlarmCurve> curves) =>
        curves.SelectMany(curve => curve.Value.Ranks.Select(rank => new FalseAlarmRate(curve.Key, rank, curve.Value.HzAt(rank))));
}
