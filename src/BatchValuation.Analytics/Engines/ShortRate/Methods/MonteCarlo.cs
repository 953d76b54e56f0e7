using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>Simulates the short rate under the risk-neutral measure, and discounts along each path.</summary>
/// <param name="Steps">To each exercise date, at least. Null takes the scheme's default.</param>
internal sealed record MonteCarlo(Scheme Scheme = Scheme.Exact, int Paths = MonteCarlo.DefaultPaths, int? Steps = null)
    : IShortRateMethod
{
    public const int DefaultPaths = 1 << 18;

    private const int MostEuropeans = 8;

    public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed)
    {
        var steps =
            Scheme != Scheme.Exact ? Steps ?? 100
            : model.DiscountsExactly ? 0
            : Steps ?? 16;
        var grid = TimeGrid.Through(Array.ConvertAll(exercises, e => e.Expiry), steps, Math.Abs(model.MeanReversion));
        var estimate = Simulation.Value(new Source(model, exercises, Scheme, grid), Paths, seed);

        // When no path ends in the money the sample has no spread, yet all that the Europeans are worth has been
        // missed.
        return estimate.StdError == 0
            ? estimate with
            {
                StdError = exercises.Sum(flows => Jamshidian.European(model, flows)),
            }
            : estimate;
    }

    // The controls are the underlying and its shortest and longest bond, on the date of the dearest European. Together
    // they follow the payoff's curvature, which antithetic paths leave. A Bermudan adds some of its Europeans.
    private sealed class Source : IPathSource
    {
        private readonly double _initialState;
        private readonly int[] _events;
        private readonly IPathStep[] _steps;
        private readonly ExponentialSum[] _payoffs;
        private readonly ExponentialSum[] _linear;
        private readonly int _dearest;
        private readonly int[] _europeans = [];
        private readonly PathState _paths = new();

        public Source(ShortRateModel model, CashFlows[] exercises, Scheme scheme, TimeGrid grid)
        {
            (_initialState, _events) = (model.InitialState, grid.Events);
            _steps = [.. grid.Times.Zip(grid.Times.Skip(1), (from, to) => DiscreteStep.Of(scheme, model, from, to))];
            _payoffs = Array.ConvertAll(exercises, flows => model.At(flows.Expiry).Value(flows));

            double[] values = [];
            if (exercises.Length > 1)
            {
                values = Array.ConvertAll(exercises, flows => Jamshidian.European(model, flows));
                _dearest = Array.IndexOf(values, values.Max());
                var stride = (exercises.Length + MostEuropeans - 1) / MostEuropeans;
                _europeans =
                [
                    .. Enumerable
                        .Range(0, Dates)
                        .Where(k => (k - _dearest) % stride == 0 && values[k] > 0.05 * values[_dearest]),
                ];
            }

            var underlying = exercises[_dearest];
            _linear = [Bond(underlying.Expiry), Bond(underlying.Times[^1])];
            ControlMeans = [underlying.PresentValue, 1, 1, .. _europeans.Select(k => values[k])];

            ExponentialSum Bond(double maturity) =>
                model.At(underlying.Expiry).Value(underlying with { Times = [maturity], Values = [1] });
        }

        public int Dates => _payoffs.Length;

        public int Variables => 1;

        public IReadOnlyList<double> ControlMeans { get; }

        public void Fill(PathBlock block, RandomStream random)
        {
            Array.Fill(_paths.States, _initialState);
            Array.Clear(_paths.Integrals);
            for (int date = 0, step = 0; date < Dates; date++)
            {
                while (step < _events[date])
                    _steps[step++].Advance(_paths, random);
                _paths.States.CopyTo(block.Variable(date, 0));
                _payoffs[date].At(_paths.States, block.Exercise(date));
                ElementaryFunctions.Exp(-1, _paths.Integrals, block.Deflator(date));
            }

            var deflator = block.Deflator(_dearest);
            for (var c = 0; c <= _linear.Length; c++)
            {
                var control = block.Control(c);
                if (c == 0)
                    block.Exercise(_dearest).CopyTo(control);
                else
                    _linear[c - 1].At(block.Variable(_dearest, 0), control);
                for (var path = 0; path < control.Length; path++)
                    control[path] *= deflator[path];
            }

            for (var c = 0; c < _europeans.Length; c++)
                Simulation.LastPayoffs(block, _europeans[c], block.Control(_linear.Length + 1 + c));
        }
    }
}
