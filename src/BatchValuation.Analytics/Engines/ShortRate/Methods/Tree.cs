using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// A recombining tree: trinomial (Hull and White, 1994) or binomial (Nelson and Ramaswamy, 1990), as the model says.
/// Nodes are evenly spaced in the model's coordinate, about the state's expected path.
/// </summary>
/// <remarks>
/// The step changes at each exercise date, so that all of them are levels of the tree. Two branches cannot join levels
/// of different spacing, so a binomial tree takes one trinomial step there.
/// </remarks>
/// <param name="Steps">To each exercise date, at least.</param>
internal sealed record Tree(int Steps = Tree.DefaultSteps) : IShortRateMethod
{
    public const int DefaultSteps = 500;

    private const double Deviations = 6.5;
    private const double MostWork = 5e8;

    public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed)
    {
        // A branch has the wrong fourth moment, which costs a long bond the fourth power of its tilt.
        var horizon = exercises[0].Times[^1];
        var steps =
            Steps
            * Math.Max(
                Math.Pow(exercises.Max(e => model.At(e.Expiry).Tilt(horizon)), model.HasBinomialTree ? 4 : 3),
                1
            );
        var (times, events) = TimeGrid.Through(
            Array.ConvertAll(exercises, e => e.Expiry),
            steps,
            Math.Abs(model.MeanReversion)
        );
        if (times.Length * Deviations * Math.Sqrt(steps) > MostWork)
            throw new ValuationException("these parameters need too large a tree; use the pde");

        var (level, next, k) = (new Level(model), new Level(model), exercises.Length - 1);
        for (var i = times.Length - 1; i >= 0; i--)
        {
            if (i > 0)
                level.Lay(times[i - 1], times[i], horizon, steps, i % 2);
            else
                level.LayRoot();

            var isEvent = k >= 0 && events[k] == i;
            if (i + 1 < times.Length)
                level.RollBack(next, times[i], times[i + 1], binomial: model.HasBinomialTree && !isEvent && i > 0);
            if (isEvent)
                level.Exercise(model.At(times[i]).Value(exercises[k--]));
            (level, next) = (next, level);
        }

        return new Estimate(next.RootValue);
    }

    private sealed class Level(ShortRateModel model)
    {
        private double[] _states = [];
        private double[] _values = [];
        private double[] _scratch = [];
        private int _count;
        private double _lowest;
        private double _spacing;

        public double RootValue => _values[0];

        public void LayRoot()
        {
            Resize(1);
            _states[0] = model.InitialState;
        }

        public void Lay(double previous, double time, double horizon, double steps, int parity)
        {
            // Where a piece of the volatility is next to nothing, a floor on the spacing keeps the level finite.
            var law = model.At(time);
            _spacing = Math.Max(
                (model.HasBinomialTree ? 2 : Math.Sqrt(3)) * model.Shock(previous, time),
                law.Spread / Math.Sqrt(4 * steps)
            );
            var expected =
                model.StateMean + ((model.InitialState - model.StateMean) * Math.Exp(-model.MeanReversion * time));
            var centre = model.Coordinate(expected) + (model.HasBinomialTree ? parity * _spacing / 2 : 0);
            var (lower, upper) = law.Range(horizon, Deviations);

            // The lowest node sits on the end of the range, which keeps a rate that cannot be negative at zero.
            _lowest = centre + (_spacing * Math.Floor(((model.Coordinate(lower) - centre) / _spacing) + 0.25));
            Resize(Math.Max((int)Math.Ceiling((model.Coordinate(upper) - _lowest) / _spacing) + 1, 3));
            _states[0] = lower;
            for (var j = 1; j < _count; j++)
                _states[j] = model.State(_lowest + (j * _spacing));
        }

        // Two branches match the state's mean, and three its variance too. Each end of the step discounts half of it.
        public void RollBack(Level next, double from, double to, bool binomial)
        {
            next.Discount((to - from) / 2);
            var (decay, variance, perNode) = (
                Math.Exp(-model.MeanReversion * (to - from)),
                model.Variance(from, to),
                1 / next._spacing
            );
            var (x, v, last) = (next._states, next._values, next._count - 1);
            for (var j = 0; j < _count; j++)
            {
                var mean = Math.Clamp(model.StateMean + ((_states[j] - model.StateMean) * decay), x[0], x[last]);
                var position = (model.Coordinate(mean) - next._lowest) * perNode;
                var down = binomial
                    ? Math.Clamp((int)position, 0, last - 1)
                    : Math.Clamp((int)(position - 0.5), 0, last - 2);
                var slope = (v[down + 1] - v[down]) / (x[down + 1] - x[down]);
                _values[j] = v[down] + (slope * (mean - x[down]));
                if (binomial)
                    continue;
                var curvature =
                    (((v[down + 2] - v[down + 1]) / (x[down + 2] - x[down + 1])) - slope) / (x[down + 2] - x[down]);
                _values[j] += curvature * (variance.At(_states[j]) + ((mean - x[down]) * (mean - x[down + 1])));
            }

            Discount((to - from) / 2);
        }

        public void Exercise(in ExponentialSum payoff)
        {
            payoff.At(_states.AsSpan(0, _count), _scratch);
            ExerciseBoundary.Exercise(_values.AsSpan(0, _count), _scratch);
        }

        private void Discount(double length)
        {
            ElementaryFunctions.Exp(-length, _states.AsSpan(0, _count), _scratch);
            for (var j = 0; j < _count; j++)
                _values[j] *= _scratch[j];
        }

        private void Resize(int count)
        {
            _count = count;
            if (count > _states.Length)
                (_states, _values, _scratch) = (new double[2 * count], new double[2 * count], new double[2 * count]);
        }
    }
}
