using PehStream.Core;

namespace PehStream.Inference.Selection;

/// <summary>A run's reach under one evolution. Times r0, it is the number of detections a year.</summary>
internal sealed class SensitiveVolume
{
    private readonly RunReach _reach;

    /// <summary>For each element, and one past the last, the sum of those before it.</summary>
    private readonly double[] _nearerGpc3;

    public SensitiveVolume(RunReach reach, Func<double, double> evolution)
    {
        _reach = reach;
        _nearerGpc3 = new double[reach.Elements.Length + 1];
        for (int i = 0; i < reach.Elements.Length; i++)
        {
            _nearerGpc3[i + 1] = _nearerGpc3[i] + (reach.Elements[i].Gpc3 * evolution(reach.Elements[i].Redshift));
        }
    }

    public double WithinGpc3(double distanceMpc) => _nearerGpc3[CountWithin(distanceMpc)];

    /// <summary>The exposure of a watch in which each distance was the limit for so many years.</summary>
    public Exposure ExposureOf(IEnumerable<(double WithinMpc, double Years)> watches)
    {
        (double WithinMpc, double Years)[] nearestFirst = [.. watches.OrderBy(watch => watch.WithinMpc)];
        double total = nearestFirst.Sum(watch => watch.Years * WithinGpc3(watch.WithinMpc));
        if (_reach.Draws is not { } draws)
        {
            return new Exposure(total, Variance: 0);
        }

        // An injection counts for as long as the limit was beyond it.
        double years = nearestFirst.Sum(watch => watch.Years);
        double squares = 0;
        int first = 0;
        foreach ((double withinMpc, double watchYears) in nearestFirst)
        {
            int end = CountWithin(withinMpc);
            for (int i = first; i < end; i++)
            {
                squares += Math.Pow(years * (_nearerGpc3[i + 1] - _nearerGpc3[i]), 2);
            }

            first = end;
            years -= watchYears;
        }

        return new Exposure(total, Variance: Math.Max(0, squares - (total * total / draws)));
    }

    private int CountWithin(double distanceMpc) =>
        Sorted.CountLeading(_reach.Elements, distanceMpc, (element, limitMpc) => element.DistanceMpc <= limitMpc);
}
