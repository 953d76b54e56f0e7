using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;

namespace BatchValuation.Valuation.Trades;

/// <summary>
/// Resolves a trade's terms into a product. Every trade's legs are built in one way. Those that turn out plain make a
/// swap, a cap or a bond, which every engine knows; any others make a <see cref="Structure"/>.
/// </summary>
internal static class Products
{
    /// <exception cref="ValuationException">
    /// The terms make no product. Rows from plain SQL have not been through the importer.
    /// </exception>
    public static Product Resolve(Trade trade, IConventions conventions)
    {
        var index = conventions.Index(trade.Index);
        foreach (var (column, cause) in TradeRules.Faults(trade))
            throw new ValuationException(Failure.BadTerm(column, cause));

        var legs = new TradeLegs(trade, index, conventions);
        return trade.Type switch
        {
            TradeType.Swap => AsSwap(trade, legs),
            TradeType.Swaption => OptionOn(AsSwap(trade, legs), trade, index),
            TradeType.CancellableSwap => CancellableSwap.Of(OptionOn(AsSwap(trade, legs), trade, index)),
            TradeType.Fra => Fra.On(legs.Terms, trade.Direction!.Value, trade.Strike!.Value),
            TradeType.Cap => AsCapFloor(trade, legs.Floating.Options(Payoff.Caplet)),
            TradeType.Floor => AsCapFloor(trade, legs.Floating.Options(Payoff.Floorlet)),
            TradeType.Collar => AsStructure(trade, legs.Floating.Collar()),
            TradeType.ZeroBond => Bond.Zero(legs.Terms),
            TradeType.FixedBond => AsBond(trade, legs.Fixed(sign: 1)),
            TradeType.FloatingBond => AsBond(trade, legs.Floating.Coupons(sign: 1)),
            TradeType.BasisSwap => AsStructure(trade, [.. legs.Floating.Coupons(sign: 1), legs.Other()]),
            _ => throw new ValuationException($"no engine prices a {trade.Type.Name()}"),
        };
    }

    private static Product AsSwap(Trade trade, in TradeLegs legs)
    {
        var sign = trade.Direction == Direction.Receiver ? -1 : 1;
        var (floating, fix) = (legs.Floating.Coupons(sign), legs.Fixed(-sign));

        // A zero-coupon leg looks plain, but its one period is not that of a quoted swap rate.
        return IsPlain(trade, floating) && IsPlain(trade, fix) && trade.ZeroCoupon is null
            ? new Swap(legs.Terms, fix[0], floating[0])
            : AsStructure(trade, [.. floating, .. fix]);
    }

    private static Product AsCapFloor(Trade trade, Leg[] options) =>
        IsOneStandardLeg(trade, options) ? new CapFloor(options[0]) : AsStructure(trade, options);

    private static Product AsBond(Trade trade, Leg[] coupons)
    {
        if (IsOneStandardLeg(trade, coupons))
            return new Bond(coupons[0]);

        var principal = new Leg(
            coupons[0].Currency,
            FixedCoupon.Instance,
            [.. coupons.SelectMany(leg => leg.Periods)],
            0
        );
        return AsStructure(trade, [.. coupons, principal with { RepaysPrincipal = true }]);
    }

    // A trade with a schedule of rates is always a structure, so that its delta is defined alike whatever the rates.
    private static bool IsPlain(Trade trade, Leg[] parts) =>
        parts is [{ IsPlain: true }] && trade is { Strikes: null, Spreads: null };

    private static bool IsOneStandardLeg(Trade trade, Leg[] parts) =>
        IsPlain(trade, parts) && trade.FixingDates is null;

    private static Structure AsStructure(Trade trade, Leg[] legs) => new($"a {trade.Type.Name()}", legs);

    private static Swaption OptionOn(Product underlying, Trade trade, RateIndex index)
    {
        if (underlying is not Swap swap)
            throw new ValuationException($"a {trade.Type.Name()} needs a plain swap, without coupon terms");

        if (trade.Exercise == ExerciseStyle.American)
        {
            var window = new AmericanExercise(swap, index, trade.Expiry!.Value, trade.LastExpiry ?? trade.End);
            return window.AsBermudan(trade.Settlement);
        }

        var option = OnItsDates(swap, trade);
        if (trade.Exercise == ExerciseStyle.European)
            return option with { IsStraddle = trade.Direction == Direction.Straddle, Fee = trade.ExerciseFee ?? 0 };

        // Later dates are the periods' fixing dates, which lie the spot lag before them on most indices.
        var needsSpotLag = trade.ExerciseDates is null && index.FixingLag != index.SpotLag;
        var noticeDays = trade.NoticeDays ?? (needsSpotLag ? index.SpotLag : null);
        return noticeDays is { } days ? option.WithNotice(days, index.Calendar) : option;
    }

    private static Swaption OnItsDates(Swap swap, Trade trade)
    {
        var expiry = trade.Expiry!.Value;
        return trade.ExerciseDates?.Dates() switch
        {
            null when expiry <= trade.Start => Swaption.From(swap, 0, expiry, trade.Exercise, trade.Settlement),
            null => Swaption.On(swap, expiry, trade.Exercise, trade.Settlement),
            var dates when dates[0] == expiry => Swaption.OnDates(swap, trade.Start, dates, trade.Settlement),
            _ => throw new ValuationException(
                Failure.BadTerm("exercise_dates", $"the first must be the expiry, {expiry:O}")
            ),
        };
    }
}
