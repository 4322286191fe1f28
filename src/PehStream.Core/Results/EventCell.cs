namespace PehStream.Core.Results;

/// <summary>The bin in which an event is counted. Feeds carry these bins, so they cannot change.</summary>
/// <param name="RankBin">On the <see cref="InverseAxis"/>.</param>
/// <param name="Balance">
/// For two detectors, the fainter SNR in eighths of the louder: a merger is much the same in both, and a glitch is not. For
/// more detectors it is 8.
/// </param>
internal readonly record struct EventCell(int RankBin, int Balance)
{
    public const int Balances = PairBalances + 1;
    public const int Count = InverseAxis.Bins * Balances;

    private const int PairBalances = 8;

    /// <summary>Its place in a table of all cells.</summary>
    public int Index => (RankBin * Balances) + Balance;

    public static EventCell At(int index) => new(index / Balances, index % Balances);

    public static EventCell Of(double rank, double loudestSnr, int detectors)
    {
        int balance = detectors > 2 ? PairBalances : Math.Min(PairBalances - 1, (int)(PairBalances * rank / loudestSnr));
        return new EventCell(InverseAxis.BinOf(rank), balance);
    }
}
