using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;
using MathNet.Numerics.Integration;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>A vanilla option that is out of the money, or the integral of all those from its strike outwards.</summary>
/// <param name="ReadAt">The strike whose normal vol it takes.</param>
internal readonly record struct ReplicatingOption(
    OptionType Type,
    double Strike,
    double ReadAt,
    double Weight,
    bool IsTail = false
)
{
    public double Value(double forward, double expiry, double vol)
    {
        var price = Bachelier.Price(Type, forward, Strike, expiry, vol);
        if (!IsTail)
            return price;
        var moneyness = (int)Type * (forward - Strike);
        return 0.5 * ((moneyness * price) + (vol * vol * expiry * Normal.Cdf(moneyness / (vol * Math.Sqrt(expiry)))));
    }
}

/// <summary>
/// One period's coupon as a level, a multiple of its forward, and options out of the money (Hagan, 2003, Convexity
/// conundrums). Which options those are is settled once, so that its inputs can be moved for derivatives.
/// </summary>
internal sealed class Replication
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 12);

    private readonly double _level;
    private readonly double _multiple;
    private readonly double? _wing;
    private readonly double _floor;
    private readonly List<(OptionType Type, double Strike, double Weight)> _options = [];

    /// <param name="wing">How far from the forward the smile is integrated; null for a rate without convexity.</param>
    /// <param name="floor">The strike at and below which there is no vol.</param>
    public Replication(Leg leg, double forward, double? wing, double floor)
    {
        (_wing, _floor) = (wing, floor);
        (_level, _multiple) = leg.Payoff == Payoff.PaidAtEnd ? (leg.Margin, leg.Gearing) : (0, 0);
        foreach (var (side, bound, sign) in Bounds(leg))
        {
            // An option in the money is the opposite one plus the rate.
            var (type, strike, weight) = (
                side * Math.Sign(leg.Gearing),
                (bound - leg.Margin) / leg.Gearing,
                sign * Math.Abs(leg.Gearing)
            );
            var isInTheMoney = type * (forward - strike) > 0;
            if (isInTheMoney)
                (_level, _multiple) = (_level - (weight * type * strike), _multiple + (weight * type));
            _options.Add(((OptionType)(isInTheMoney ? -type : type), strike, weight));
        }
    }

    /// <summary>The replicating portfolio. Small moves of the arguments keep its size and order.</summary>
    public List<ReplicatingOption> Options(double forward, double tsrSlope)
    {
        List<ReplicatingOption> options = [];
        foreach (var (type, strike, weight) in _options)
        {
            // Beyond a wing the vol is flat. Without any, a strike keeps its own.
            var readAt =
                _wing > 0 ? Math.Clamp(strike, Edge(OptionType.Put, forward), Edge(OptionType.Call, forward)) : strike;
            options.Add(new ReplicatingOption(type, strike, readAt, weight * (1 + (tsrSlope * (strike - forward)))));
            AddIntegral(type, strike, 2 * (int)type * tsrSlope * weight);
        }

        AddIntegral(OptionType.Call, forward, 2 * tsrSlope * _multiple);
        AddIntegral(OptionType.Put, forward, 2 * tsrSlope * _multiple);
        return options;

        void AddIntegral(OptionType type, double from, double weight)
        {
            if (_wing is null || weight == 0)
                return;
            var edge = Edge(type, forward);
            var to = (int)type * (edge - from) > 0 ? edge : from;
            for (var i = 0; _wing > 0 && i < Rule.Order; i++)
            {
                var strike = double.Lerp(from, to, Rule.GetAbscissa(i));
                options.Add(
                    new ReplicatingOption(
                        type,
                        strike,
                        to == from ? edge : strike,
                        weight * Math.Abs(to - from) * Rule.GetWeight(i)
                    )
                );
            }

            options.Add(new ReplicatingOption(type, to, edge, weight, IsTail: true));
        }
    }

    /// <summary>The expected rate that is paid.</summary>
    public double Value(double forward, double tsrSlope, double expiry, double[] vols) =>
        _level
        + (_multiple * forward)
        + Options(forward, tsrSlope)
            .Select((option, i) => option.Weight * option.Value(forward, expiry, vols[i]))
            .Sum();

    // The strikes on the all-in rate, after gearing and margin.
    private static IEnumerable<(int Side, double Bound, int Sign)> Bounds(Leg leg)
    {
        if (leg.Payoff != Payoff.PaidAtEnd)
            yield return (leg.Payoff == Payoff.Caplet ? 1 : -1, 0, 1);
        if (leg.Options?.Cap is { } cap)
            yield return (1, cap, -1);
        if (leg.Options?.Floor is { } floor)
            yield return (-1, floor, 1);
    }

    // No vol is read right at its floor.
    private double Edge(OptionType type, double forward) =>
        type == OptionType.Call ? forward + _wing!.Value : forward - Math.Min(_wing!.Value, 0.9 * (forward - _floor));
}
