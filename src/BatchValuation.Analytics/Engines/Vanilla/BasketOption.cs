using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>All that a basket's vol depends on. Each part can be moved for a derivative.</summary>
/// <param name="Legs">As <see cref="SwapBasket.Values"/> gives them.</param>
/// <param name="Rate">The swap's own forward and strike.</param>
/// <param name="Vols">The normal vol at each of <see cref="BasketOption.Readings(BasketInputs)"/>.</param>
internal sealed record BasketInputs(double[] Legs, double[] Rate, double[] AtmVols, double[] Vols);

/// <summary>
/// An option on a basket of swap rates. Its ATM variance is that of the weighted sum. Its smile is the members' mean,
/// each read as many deviations from its own forward. Its price is then held within what options on the members at one
/// common strike allow in any model.
/// </summary>
internal sealed class BasketOption
{
    // As a share of a member's distance from the floor: no strike is read nearer to that.
    private const double NearestToFloor = 0.05;

    // Per unit of annuity. A bound that is missed by less is rounding.
    private const double Slack = 1e-13;

    private readonly SwapBasket _basket;
    private readonly double _expiry;
    private readonly double[] _floors;
    private readonly double[,] _correlations;

    /// <param name="volOf">Gives a member's vol, from its option and its weight.</param>
    public BasketOption(
        SwapBasket basket,
        in OptionPoint option,
        Market market,
        VolSource source,
        Func<OptionPoint, double, Vol> volOf
    )
    {
        (_basket, _expiry) = (basket, option.Expiry);
        var (cube, legs) = (market.Swaptions.Value, basket.Values(market.Rates));
        var members = basket.Members(legs).Members;
        AtTheMoney = Array.ConvertAll(members, m => new OptionPoint(_expiry, m.Tenor, m.Forward, m.Forward));
        _floors = Array.ConvertAll(AtTheMoney, point => source.Floor(cube, point));
        _correlations = Correlations(members, market.TenorCorrelation);

        var inputs = new BasketInputs(
            legs,
            [option.Forward, option.Strike],
            Array.ConvertAll(AtTheMoney, point => cube.AtmVol(point, VolBasis.Normal)),
            []
        );
        Inputs = inputs with { Vols = [.. Readings(inputs).Select(Read)] };

        double Read(OptionPoint point, int i) =>
            volOf(point, members[i % members.Length].Weight).In(VolBasis.Normal, point.Forward, point.Strike, _expiry);
    }

    public BasketInputs Inputs { get; }

    public OptionPoint[] AtTheMoney { get; }

    /// <summary>
    /// Each member at the option's moneyness, and then, if there are several, each at the common strike.
    /// </summary>
    public OptionPoint[] Readings(BasketInputs inputs) => Readings(inputs, Standardise(inputs));

    public double NormalVol(BasketInputs inputs)
    {
        var view = Standardise(inputs);
        var (size, smile) = (0.0, 0.0);
        foreach (var (i, member) in view.Members.Index())
        {
            (size, smile) = (
                size + (Math.Abs(member.Weight) * inputs.AtmVols[i]),
                smile + (Math.Abs(member.Weight) * inputs.Vols[i])
            );
        }

        var vol = view.AtmVol * smile / size;
        return view.Scale * (view.Members.Length > 1 ? WithinBounds(vol, view, inputs) : vol);
    }

    // A Gaussian kernel in the log of the tenor. It is smooth, so that a midcurve's two long swaps nearly cancel.
    private static double[,] Correlations(BasketMember[] members, double twoAndTen)
    {
        var matrix = new double[members.Length, members.Length];
        for (var i = 0; i < members.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = Math.Pow(
                    twoAndTen,
                    Math.Pow(Math.Log(Math.Max(members[i].Tenor, 1) / Math.Max(members[j].Tenor, 1), 5), 2)
                );
            }
        }

        return matrix;
    }

    private View Standardise(BasketInputs inputs)
    {
        var (members, ratio) = _basket.Members(inputs.Legs);
        var (variance, forward) = (0.0, 0.0);
        for (var i = 0; i < members.Length; i++)
        {
            forward += members[i].Weight * members[i].Forward;
            for (var j = 0; j < members.Length; j++)
            {
                variance +=
                    members[i].Weight * inputs.AtmVols[i] * _correlations[i, j] * members[j].Weight * inputs.AtmVols[j];
            }
        }

        // The ratio of the two annuities itself moves with the rate, by half the difference of their periods.
        var scale = ratio * (1 + (0.5 * _basket.ExcessPeriodYears * inputs.Rate[0] / ratio));
        return new View(
            members,
            forward,
            forward + ((inputs.Rate[1] - inputs.Rate[0]) / scale),
            Math.Sqrt(Math.Max(variance, 1e-20)),
            scale
        );
    }

    private OptionPoint[] Readings(BasketInputs inputs, View view)
    {
        var deviations = (view.Strike - view.Forward) / view.AtmVol;
        var alike = view.Members.Select(
            (m, i) => Reading(m, Math.Max(m.Forward + (deviations * inputs.AtmVols[i]), Lowest(m, i)))
        );
        return view.Members is [var only]
            ? [Reading(only, view.Strike)]
            : [.. alike, .. view.Members.Select(m => Reading(m, view.Strike))];

        OptionPoint Reading(BasketMember member, double strike) => new(_expiry, member.Tenor, member.Forward, strike);

        double Lowest(BasketMember member, int i) =>
            double.IsFinite(_floors[i])
                ? Math.Min(view.Strike, double.Lerp(_floors[i], member.Forward, NearestToFloor))
                : _floors[i];
    }

    // An option on a sum is worth no more than options on its parts. So it is also worth no less than the option on one
    // part, less the opposite options on all the others.
    private double WithinBounds(double vol, View view, BasketInputs inputs)
    {
        var sign = view.Strike >= view.Forward ? 1 : -1;
        var (upper, opposite, best) = (0.0, 0.0, double.NegativeInfinity);
        foreach (var (i, member) in view.Members.Index())
        {
            var type = (OptionType)(sign * Math.Sign(member.Weight));
            var along =
                Math.Abs(member.Weight)
                * Bachelier.Price(type, member.Forward, view.Strike, _expiry, inputs.Vols[view.Members.Length + i]);
            var against = along - (sign * member.Weight * (member.Forward - view.Strike));
            (upper, opposite, best) = (upper + along, opposite + against, Math.Max(best, along + against));
        }

        var value = Vol.Normal(vol).TimeValue(view.Forward, view.Strike, _expiry);
        var bounded = Math.Min(Math.Max(value, best - opposite), upper);
        var isOutside = Math.Abs(bounded - value) > Slack && bounded > 0;
        return isOutside
            ? Bachelier.ImpliedDeviation(view.Forward, view.Strike, Math.Log(bounded)) / Math.Sqrt(_expiry)
            : vol;
    }

    // The option on the standard fixed leg. Scale turns a move of that rate into one of the swap's own.
    private sealed record View(BasketMember[] Members, double Forward, double Strike, double AtmVol, double Scale);
}
