namespace PehStream.Inference.Statistics;

/// <summary>The posterior of one parameter, on a grid that is even in the variable in which its prior is flat.</summary>
internal sealed class Posterior
{
    private const int ScoutPoints = 25, Points = 129;

    /// <summary>The grid leaves out what is this far below the peak in log likelihood: 5.3 sigma.</summary>
    private const double NegligibleLog = 14;

    /// <summary>The one-sided 99% point of the log likelihood ratio against a rate of zero.</summary>
    private const double DetectionLog = 2.7;

    private readonly double[] _grid, _density, _cumulative;
    private readonly Func<double, double> _toValue;

    private Posterior(double[] grid, double[] logLikelihoods, Func<double, double> toValue, bool allowsZero = false)
    {
        double peak = logLikelihoods.Max();
        (_grid, _toValue) = (grid, toValue);
        _density = Array.ConvertAll(logLikelihoods, value => Math.Exp(value - peak));
        _cumulative = new double[grid.Length];
        for (int i = 1; i < grid.Length; i++)
        {
            _cumulative[i] = _cumulative[i - 1] + ((_density[i - 1] + _density[i]) / 2);
        }

        IsUpperLimit = allowsZero && logLikelihoods[0] > peak - DetectionLog;
        LogEvidence = peak + Math.Log(_cumulative[^1] * (grid[1] - grid[0]));
    }

    /// <summary>Whether the data do not show that the rate is above zero.</summary>
    public bool IsUpperLimit { get; }

    public double LogEvidence { get; }

    /// <summary>Central, but from zero for an upper limit, which is then at 95%.</summary>
    public Interval Interval => new(Quantile(0.5), IsUpperLimit ? 0 : Quantile(0.05), Quantile(0.95));

    /// <summary>The grid's values, each with its share of the probability.</summary>
    public IEnumerable<(double Value, double Share)> Shares =>
        _grid.Select((point, i) => (_toValue(point), _density[i] / _cumulative[^1] / (i == 0 || i == _grid.Length - 1 ? 2 : 1)));

    /// <summary>The probability per unit of the value.</summary>
    public IEnumerable<(double Value, double Density)> Curve => Enumerable.Range(1, _grid.Length - 1).Select(i => (
        _toValue((_grid[i - 1] + _grid[i]) / 2),
        (_cumulative[i] - _cumulative[i - 1]) / _cumulative[^1] / (_toValue(_grid[i]) - _toValue(_grid[i - 1]))));

    /// <summary>A Poisson rate under the Jeffreys prior, which is flat in its root.</summary>
    /// <param name="logLikelihood">A function of the rate with one peak.</param>
    /// <param name="events">The number of events, all of which might be signals.</param>
    /// <param name="exposure">The signals expected at unit rate.</param>
    public static Posterior OfRate(Func<double, double> logLikelihood, double events, double exposure)
    {
        (double[] grid, double[] values) = Zoom(
            root => logLikelihood(root * root), 0, (Math.Sqrt(events) + 4) / Math.Sqrt(exposure));
        return new Posterior(grid, values, root => root * root, allowsZero: grid[0] == 0);
    }

    /// <summary>A rate with no background: the Gamma distribution of shape n + 1/2.</summary>
    public static Posterior OfCount(int events, double exposure) =>
        OfRate(rate => (events == 0 ? 0 : events * Math.Log(rate)) - (rate * exposure), events, exposure);

    /// <summary>A parameter with a flat prior between two limits.</summary>
    public static Posterior OfFlat(Func<double, double> logLikelihood, double low, double high)
    {
        (double[] grid, double[] values) = Zoom(logLikelihood, low, high);
        return new Posterior(grid, values, value => value);
    }

    /// <summary>The quantiles of a weighted set of values.</summary>
    public static Interval Summarise(IEnumerable<(double Value, double Share)> shares)
    {
        (double Value, double Share)[] sorted = [.. shares.OrderBy(each => each.Value)];
        double total = sorted.Sum(each => each.Share);
        double At(double probability)
        {
            double sum = 0;
            return sorted.First(each => (sum += each.Share) >= probability * total).Value;
        }

        return new Interval(At(0.5), At(0.05), At(0.95));
    }

    public double Mean(Func<double, double> function) => Shares.Sum(point => point.Share * function(point.Value));

    private static double[] Grid(double low, double high, int points) =>
        [.. Enumerable.Range(0, points).Select(i => double.Lerp(low, high, i / (points - 1.0)))];

    private static (double[] Grid, double[] Values) Zoom(Func<double, double> logLikelihood, double low, double high)
    {
        for (double width = double.PositiveInfinity; high - low < width / 2;)
        {
            width = high - low;
            double[] scout = Grid(low, high, ScoutPoints), values = Array.ConvertAll(scout, point => logLikelihood(point));
            double least = values.Max() - NegligibleLog;
            low = scout[Math.Max(0, Array.FindIndex(values, value => value >= least) - 1)];
            high = scout[Math.Clamp(Array.FindLastIndex(values, value => value >= least) + 1, 1, ScoutPoints - 1)];
        }

        double[] grid = Grid(low, high, Points);
        return (grid, Array.ConvertAll(grid, point => logLikelihood(point)));
    }

    private double Quantile(double probability)
    {
        double target = probability * _cumulative[^1];
        int above = Math.Max(1, Array.FindIndex(_cumulative, sum => sum >= target));
        double part = (target - _cumulative[above - 1]) / (_cumulative[above] - _cumulative[above - 1]);
        return _toValue(double.Lerp(_grid[above - 1], _grid[above], part));
    }
}
