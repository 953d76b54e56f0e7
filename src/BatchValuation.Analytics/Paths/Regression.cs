using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Paths;

/// <summary>
/// Linear least squares with an intercept, fed one sample at a time. Constant and collinear regressors are harmless.
/// </summary>
internal sealed class Regression(int regressors)
{
    // The response comes last in all of these. Sums are taken about the first sample, so that little cancels.
    private readonly double[] _origin = new double[regressors + 1];
    private readonly double[] _sample = new double[regressors + 1];
    private readonly double[] _sums = new double[regressors + 1];
    private readonly double[] _products = new double[(regressors + 1) * (regressors + 2) / 2];
    private int _count;

    public void Add(ReadOnlySpan<double> point, double response)
    {
        var sample = _sample;
        point.CopyTo(sample);
        sample[regressors] = response;
        if (_count++ == 0)
            sample.CopyTo(_origin, 0);
        for (int i = 0, k = 0; i < sample.Length; i++)
        {
            var value = sample[i] -= _origin[i];
            _sums[i] += value;
            for (var j = 0; j <= i; j++)
                _products[k++] += value * sample[j];
        }
    }

    /// <summary>The slopes, then the intercept. All are zero without samples.</summary>
    public double[] Coefficients()
    {
        if (_count == 0)
            return new double[regressors + 1];
        var slopes = Solve(i => Scatter(i, regressors));
        return [.. slopes, Mean(regressors) - slopes.Select((slope, i) => slope * Mean(i)).Sum()];
    }

    /// <summary>The fitted response at a point, with its standard error.</summary>
    public Estimate Predict(IReadOnlyList<double> point)
    {
        var (slopes, leverages) = (Solve(i => Scatter(i, regressors)), Solve(i => point[i] - Mean(i)));
        var (value, residual, leverage) = (Mean(regressors), Scatter(regressors, regressors), 1.0 / _count);
        for (var i = 0; i < regressors; i++)
        {
            value += slopes[i] * (point[i] - Mean(i));
            residual -= slopes[i] * Scatter(i, regressors);
            leverage += leverages[i] * (point[i] - Mean(i));
        }

        // A perfect fit says nothing of outcomes too rare to be drawn, so one sample's worth of error remains.
        var unseen = Scatter(regressors, regressors) / _count / _count / _count;
        return new Estimate(value, Math.Sqrt((Math.Max(residual, 0) / (_count - regressors - 1) * leverage) + unseen));
    }

    private double Mean(int i) => _origin[i] + (_sums[i] / _count);

    private double Scatter(int i, int j) =>
        i < j ? Scatter(j, i) : _products[(i * (i + 1) / 2) + j] - (_sums[i] * _sums[j] / _count);

    // On the correlation matrix, leaving out the directions that rounding has blurred.
    private double[] Solve(Func<int, double> right)
    {
        if (!_products.All(double.IsFinite))
            throw new ValuationException("the simulated values are not finite");
        if (regressors == 0)
            return [];
        var scales = Vector<double>.Build.Dense(regressors, i => Scatter(i, i) > 0 ? 1 / Math.Sqrt(Scatter(i, i)) : 0);
        var correlations = Matrix<double>.Build.Dense(regressors, regressors, (i, j) =>
            Scatter(i, j) * scales[i] * scales[j]
        );
        var eigen = correlations.Evd(Symmetricity.Symmetric);
        var along = eigen.EigenVectors.TransposeThisAndMultiply(
            scales.MapIndexed((i, scale) => scale * right(i), Zeros.Include)
        );
        along.MapIndexedInplace(
            (i, value) => eigen.EigenValues[i].Real > 1e-11 ? value / eigen.EigenValues[i].Real : 0,
            Zeros.Include
        );
        return [.. (eigen.EigenVectors * along).PointwiseMultiply(scales)];
    }
}

/// <param name="StdError">Null unless the value was simulated.</param>
internal readonly record struct Estimate(double Value, double? StdError = null);
