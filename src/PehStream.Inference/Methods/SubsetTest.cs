using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// How alike the recombined records of two samples are, for one number of subsets. Records are not independent, so the
/// probability is only a guide.
/// </summary>
internal sealed record SubsetTest(int Subsets, int FirstRecords, int SecondRecords, double Distance, double Probability)
{
    private const int MostSubsets = 4;

    /// <summary>The test compares every pair of records, and only a stream that keeps rising has this many.</summary>
    private const int MostRecords = 2000;

    /// <summary>Compares two samples of equal live time, as the paper did.</summary>
    public static List<SubsetTest> Between(IReadOnlyList<TimedEvent> first, IReadOnlyList<TimedEvent> second, double secondsEach)
    {
        List<SubsetTest> tests = [];
        for (int subsets = 1; subsets <= MostSubsets; subsets++)
        {
            List<(double, double)> Points(IReadOnlyList<TimedEvent> events) =>
                PaperFits
                    .LateRecords(events, secondsEach, subsets)
                    .ConvertAll(record => (Math.Log(record.LiveSeconds), Math.Log(Math.Max(1e-3, record.Loudness))));
            if ((Points(first), Points(second)) is
                (
                { Count: >= KolmogorovSmirnov2D.FewestPoints and <= MostRecords } a,
                { Count: >= KolmogorovSmirnov2D.FewestPoints and <= MostRecords } b))
            {
                (double distance, double probability) = KolmogorovSmirnov2D.Compare(a, b);
                tests.Add(new SubsetTest(subsets, a.Count, b.Count, distance, probability));
            }
        }

        return tests;
    }

    /// <summary>Compares the two halves of one sample.</summary>
    public static List<SubsetTest> Within(IReadOnlyList<TimedEvent> events, double liveSeconds)
    {
        double half = liveSeconds / 2;
        return Between(
            [.. events.Where(each => each.LiveSeconds < half)],
            [
                .. events
                    .Where(each => each.LiveSeconds >= half)
                    .Select(each => each with { LiveSeconds = each.LiveSeconds - half }),
            ],
            half);
    }
}
