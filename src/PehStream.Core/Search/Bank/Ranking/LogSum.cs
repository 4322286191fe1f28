namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>Adds numbers that are held as their logs.</summary>
internal static class LogSum
{
    public static double Of(double first, double second) =>
        Math.Max(first, second) + Math.Log(1 + Math.Exp(-Math.Abs(first - second)));
}
