namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>Solves equations whose matrix is an autocorrelation, by Levinson's recursion, in a time of n squared.</summary>
internal static class Toeplitz
{
    /// <param name="lags">The first row of a symmetric, positive definite matrix.</param>
    /// <param name="right">The right-hand side.</param>
    public static double[] Solve(ReadOnlySpan<double> lags, ReadOnlySpan<double> right)
    {
        double[] solution = new double[right.Length];
        double[] predictor = new double[right.Length];
        predictor[0] = 1;
        double error = lags[0];
        for (int order = 0; order < right.Length; order++)
        {
            if (order > 0)
            {
                double reflection = -LastRowTimes(predictor.AsSpan(..order), lags) / error;
                for (int low = 0, high = order; low <= high; low++, high--)
                {
                    (predictor[low], predictor[high]) =
                        (predictor[low] + (reflection * predictor[high]), predictor[high] + (reflection * predictor[low]));
                }

                error *= 1 - (reflection * reflection);
            }

            double step = (right[order] - LastRowTimes(solution.AsSpan(..order), lags)) / error;
            for (int i = 0; i <= order; i++)
            {
                solution[i] += step * predictor[order - i];
            }
        }

        return solution;
    }

    /// <summary>The row of the matrix that comes after those of some values, times the values.</summary>
    private static double LastRowTimes(ReadOnlySpan<double> values, ReadOnlySpan<double> lags)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i] * lags[values.Length - i];
        }

        return sum;
    }
}
