namespace PehStream.Inference.Statistics;

/// <summary>The posterior of one parameter, on a grid that is even in the variable in which its prior is flat.</summary>
internal sealed class Posterior
{
    /// <summary>
    /// That of eleven injections of equal weight. With fewer, the error is itself unknown, and there is no rate.
    /// </summary>
    public const double MostExposureError = 0.3;

    private const int CoarsePoints = 25;
    private const int Points = 129;

    private const double LowQuantile = 0.05;
    private const double MedianQuantile = 0.5;
    private const double HighQuantile = 0.95;

    /// <summary>The grid leaves out what is this far below the peak in log likelihood: 5.3 sigma.</summary>
    private const double NegligibleLog = 14;

    /// <summary>The one-sided 99% point of the log likelihood ratio against a rate of zero.</summary>
    private const double DetectionLog = 2.7;

    /// <summary>The root of a Poisson mean is known to about 1/2, so this far above that of the count is 8 sigma.</summary>
    private const double RootMargin = 4;

    private readonly double[] _grid;
    private readonly double[] _density;
    private readonly double[] _cumulative;
    private readonly Func<double, double> _toValue;

    private Posterior(double[] grid, double[] logLikelihoods, Func<double, double> toValue, bool allowsZero = false)
    {
        double peak = logLikelihoods.Max();
        _grid = grid;
        _toValue = toValue;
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
    public bool IsUpperLimit { get; private init; }

    public double LogEvidence { get; private init; }

    /// <summary>Central, but from zero for an upper limit, which is then at 95%.</summary>
    public Interval Interval => new(Quantile(MedianQuantile), IsUpperLimit ? 0 : Quantile(LowQuantile), Quantile(HighQuantile));

    /// <summary>The grid's values, each with its share of the probability.</summary>
    public IEnumerable<(double Value, double Share)> Shares => Enumerable.Range(0, _grid.Length).Select(ShareAt);

    /// <summary>The probability per unit of the value.</summary>
    public IEnumerable<(double Value, double Density)> Curve => Enumerable.Range(1, _grid.Length - 1).Select(DensityBelow);

    /// <summary>A Poisson rate under the Jeffreys prior, which is flat in its root.</summary>
    /// <param name="logLikelihood">A function of the rate with one peak.</param>
    /// <param name="events">The number of events, all of which might be signals.</param>
    /// <param name="exposure">The signals expected at unit rate.</param>
    public static Posterior OfRate(Func<double, double> logLikelihood, double events, double exposure)
    {
        double highestRoot = (Math.Sqrt(events) + RootMargin) / Math.Sqrt(exposure);
        (double[] grid, double[] values) = Zoom(root => logLikelihood(root * root), 0, highestRoot);
        return new Posterior(grid, values, root => root * root, allowsZero: grid[0] == 0);
    }

    /// <summary>A rate with no background: the Gamma distribution of shape n + 1/2.</summary>
    public static Posterior OfCount(int events, double exposure)
    {
        double LogLikelihood(double rate)
        {
            double logDensity = events == 0 ? 0 : events * Math.Log(rate);
            return logDensity - (rate * exposure);
        }

        return OfRate(LogLikelihood, events, exposure);
    }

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
        double[] cumulative = new double[sorted.Length];
        double total = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            total += sorted[i].Share;
            cumulative[i] = total;
        }

        double At(double probability)
        {
            int index = Enumerable.Range(0, sorted.Length).First(i => cumulative[i] >= probability * total);
            return sorted[index].Value;
        }

        return new Interval(At(MedianQuantile), At(LowQuantile), At(HighQuantile));
    }

    /// <summary>The posterior of a rate whose exposure is itself known only to some share, as one from injections is.</summary>
    public Posterior WithExposureError(double relativeError)
    {
        const double Sigmas = 5;
        const int Steps = 401;
        if (relativeError == 0)
        {
            return this;
        }

        // The error is taken as log-normal. The grid is in the rate's root, which has half of it.
        (double Scale, double Weight)[] errors =
        [
            .. Grid(-Sigmas, Sigmas, Steps).Select(sigma => (Math.Exp(sigma * relativeError / 2), Math.Exp(-sigma * sigma / 2))),
        ];
        double LogDensity(double root) =>
            Math.Log(double.Epsilon + errors.Sum(error => error.Weight * error.Scale * DensityAt(root * error.Scale)));

        (double[] grid, double[] values) = Zoom(LogDensity, _grid[0] * errors[0].Scale, _grid[^1] * errors[^1].Scale);
        return new Posterior(grid, values, _toValue) { IsUpperLimit = IsUpperLimit, LogEvidence = LogEvidence };
    }

    public double Mean(Func<double, double> function) => Shares.Sum(point => point.Share * function(point.Value));

    private static double[] Grid(double low, double high, int points) =>
        [.. Enumerable.Range(0, points).Select(i => double.Lerp(low, high, i / (points - 1.0)))];

    /// <summary>Narrows the range to where the likelihood matters, for as long as that halves it, and then grids it.</summary>
    private static (double[] Grid, double[] Values) Zoom(Func<double, double> logLikelihood, double low, double high)
    {
        double previousWidth = double.PositiveInfinity;
        while (high - low < previousWidth / 2)
        {
            previousWidth = high - low;
            (low, high) = Narrow(logLikelihood, low, high);
        }

        double[] grid = Grid(low, high, Points);
        return (grid, Array.ConvertAll(grid, point => logLikelihood(point)));
    }

    /// <summary>The part of a coarse grid that is not negligible, and one point more on each side.</summary>
    private static (double Low, double High) Narrow(Func<double, double> logLikelihood, double low, double high)
    {
        double[] grid = Grid(low, high, CoarsePoints);
        double[] values = Array.ConvertAll(grid, point => logLikelihood(point));
        double least = values.Max() - NegligibleLog;
        int first = Array.FindIndex(values, value => value >= least);
        int last = Array.FindLastIndex(values, value => value >= least);
        return (grid[Math.Max(0, first - 1)], grid[Math.Clamp(last + 1, 1, CoarsePoints - 1)]);
    }

    /// <summary>By the trapezoid rule, the point at each end counts half.</summary>
    private (double Value, double Share) ShareAt(int index)
    {
        double share = _density[index] / _cumulative[^1];
        bool isEnd = index == 0 || index == _grid.Length - 1;
        return (_toValue(_grid[index]), isEnd ? share / 2 : share);
    }

    /// <summary>The middle and the mean density of the step that ends at a point of the grid.</summary>
    private (double Value, double Density) DensityBelow(int index)
    {
        double middle = _toValue((_grid[index - 1] + _grid[index]) / 2);
        double share = (_cumulative[index] - _cumulative[index - 1]) / _cumulative[^1];
        double width = _toValue(_grid[index]) - _toValue(_grid[index - 1]);
        return (middle, share / width);
    }

    /// <summary>Between the points of the grid, and zero outside it.</summary>
    private double DensityAt(double point)
    {
        double position = (point - _grid[0]) / (_grid[1] - _grid[0]);
        int below = (int)position;
        return position < 0 || below >= _grid.Length - 1
            ? 0
            : double.Lerp(_density[below], _density[below + 1], position - below);
    }

    private double Quantile(double probability)
    {
        double target = probability * _cumulative[^1];
        int above = Math.Max(1, Array.FindIndex(_cumulative, sum => sum >= target));
        double part = (target - _cumulative[above - 1]) / (_cumulative[above] - _cumulative[above - 1]);
        return _toValue(double.Lerp(_grid[above - 1], _grid[above], part));
    }
}
