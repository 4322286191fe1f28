using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace PehStream.Benchmarks;

/// <summary>Measures rivals in turn, round after round, so that a change in the machine's speed hits all alike.</summary>
internal sealed class SideBySide(string unit)
{
    private readonly List<(string Name, Func<Task<double>> Measure, List<double> Values)> _rivals = [];

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        long started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static void Print(string name, string value) => Console.WriteLine($"  {name,-58} {value}");

    public SideBySide Add(string name, Func<Task<double>> measure)
    {
        _rivals.Add((name, measure, []));
        return this;
    }

    public async Task<SideBySide> RunAsync(int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            foreach (
                (_, Func<Task<double>> measure, List<double> values) in round % 2 == 0 ? _rivals : Enumerable.Reverse(_rivals))
            {
                values.Add(await measure());
            }
        }

        _rivals.ForEach(rival => Print(rival.Name, $"{Spread(rival.Values)} {unit}"));
        return this;
    }

    /// <summary>The ratio is taken within each round.</summary>
    public SideBySide Ratio(string numerator, string denominator)
    {
        List<double> Of(string name) => _rivals.Single(rival => rival.Name == name).Values;
        Print($"{numerator} / {denominator}", Spread([.. Of(numerator).Zip(Of(denominator), (a, b) => a / b)]));
        return this;
    }

    private static string Spread(List<double> values) => $"{values.Median():G3} (median; {values.Min():G3} to {values.Max():G3})";
}
