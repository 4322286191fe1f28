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

    /// <summary>Keeps the logarithm of an amplitude finite.</summary>
    private const double LeastLoudness = 1e-3;

    /// <summary>Compares two samples of equal live time, as the paper did.</summary>
    public static List<SubsetTest> Between(IReadOnlyList<TimedEvent> first, IReadOnlyList<TimedEvent> second, double secondsEach)
    {
        List<SubsetTest> tests = [];
        for (int subsets = 1; subsets <= MostSubsets; subsets++)
        {
            List<(double, double)> firstPoints = LogPoints(first, secondsEach, subsets);
            List<(double, double)> secondPoints = LogPoints(second, secondsEach, subsets);
            if (CanTest(firstPoints.Count) && CanTest(secondPoints.Count))
            {
                (double distance, double probability) = KolmogorovSmirnov2D.Compare(firstPoints, secondPoints);
                tests.Add(new SubsetTest(subsets, firstPoints.Count, secondPoints.Count, distance, probability));
            }
        }

        return tests;
    }

    /// <summary>Compares the two halves of one sample.</summary>
    public static List<SubsetTest> Within(IReadOnlyList<TimedEvent> events, double liveSeconds)
    {
        double halfSeconds = liveSeconds / 2;
        TimedEvent[] first = [.. events.Where(each => each.LiveSeconds < halfSeconds)];
        TimedEvent[] second = [.. events.Where(each => each.LiveSeconds >= halfSeconds).Select(each => each.Since(halfSeconds))];
        return Between(first, second, halfSeconds);
    }

    private static bool CanTest(int records) => records is >= KolmogorovSmirnov2D.FewestPoints and <= MostRecords;

    /// <summary>The late records, on logarithmic axes of time and loudness.</summary>
    private static List<(double, double)> LogPoints(IReadOnlyList<TimedEvent> events, double liveSeconds, int subsets)
    {
        List<TimedEvent> records = PaperFits.LateRecords(events, liveSeconds, subsets);
        return records.ConvertAll(record => (Math.Log(record.LiveSeconds), Math.Log(Math.Max(LeastLoudness, record.Loudness))));
    }
}
