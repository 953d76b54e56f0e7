using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Trades;

/// <summary>Resolves a trade's terms into schedules.</summary>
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

        var terms = new LegTerms(index, trade.Start, trade.End, trade.Notional, trade.NotionalStep)
        {
            Own = trade.HasConventionOverrides() ? Own(trade, conventions) : ConventionOverrides.None,
        };

        // A leg with its own fixing dates is plain only as part of a plain swap.
        var hasOwnFixings =
            trade is { FixingDates: not null, Type: TradeType.Cap or TradeType.Floor or TradeType.FloatingBond };
        if (trade.HasCouponTerms() || hasOwnFixings)
            return Structures.Resolve(trade, terms, conventions);

        var (strike, direction, expiry) = (
            trade.Strike ?? 0,
            trade.Direction == Direction.Straddle ? Direction.Payer : trade.Direction ?? default,
            trade.Expiry ?? default
        );
        return trade.Type switch
        {
            TradeType.Swap => NewSwap(),
            TradeType.Swaption => NewSwaption(),
            TradeType.CancellableSwap => CancellableSwap.Of(NewSwaption()),
            TradeType.Fra => Fra.On(terms, direction, strike),
            TradeType.Cap => new CapFloor(terms, OptionType.Call, strike - trade.Spread),
            TradeType.Floor => new CapFloor(terms, OptionType.Put, strike - trade.Spread),
            TradeType.ZeroBond => Bond.Zero(terms),
            TradeType.FixedBond => Bond.Fixed(terms, strike),
            TradeType.FloatingBond => Bond.Floating(terms, trade.Spread),
            _ => throw new ValuationException($"no engine prices a {trade.Type.Name()}"),
        };

        Swap NewSwap()
        {
            var swap = new Swap(terms, direction, strike, trade.Spread);
            return trade.FixingDates is null
                ? swap
                : swap with
                {
                    Floating = swap.Floating with
                    {
                        Periods = FloatingLegs.WithFixings(swap.Floating.Periods, trade, index),
                    },
                };
        }

        Swaption NewSwaption() =>
            trade switch
            {
                { Exercise: ExerciseStyle.American } => new AmericanExercise(
                    NewSwap(),
                    index,
                    expiry,
                    trade.LastExpiry ?? trade.End
                ).AsBermudan(trade.Settlement),
                { Direction: Direction.Straddle } or { ExerciseFee: not null } => OnItsDates() with
                {
                    IsStraddle = trade.Direction == Direction.Straddle,
                    Fee = trade.ExerciseFee ?? 0,
                },
                { NoticeDays: { } days } => OnItsDates().WithNotice(days, index.Calendar),
                { Exercise: ExerciseStyle.Bermudan, ExerciseDates: null } when index.FixingLag != index.SpotLag =>
                    OnItsDates().WithNotice(index.SpotLag, index.Calendar),
                _ => OnItsDates(),
            };

        Swaption OnItsDates() =>
            trade.ExerciseDates?.Dates() switch
            {
                null when expiry <= trade.Start => Swaption.From(
                    NewSwap(),
                    0,
                    expiry,
                    trade.Exercise,
                    trade.Settlement
                ),
                null => Swaption.On(NewSwap(), expiry, trade.Exercise, trade.Settlement),
                var dates when dates[0] == expiry => Swaption.OnDates(NewSwap(), trade.Start, dates, trade.Settlement),
                _ => throw new ValuationException(
                    Failure.BadTerm("exercise_dates", $"the first must be the expiry, {expiry:O}")
                ),
            };
    }

    private static ConventionOverrides Own(Trade trade, IConventions conventions) =>
        new(
            new LegOverrides(
                trade.FixedTenor,
                trade.FixedDayCount,
                Boundaries(trade, trade.FixedDates),
                trade.FixedPayments?.Dates()
            ),
            new LegOverrides(
                trade.FloatingTenor,
                trade.FloatingDayCount,
                Boundaries(trade, trade.FloatingDates),
                trade.FloatingPayments?.Dates()
            ),
            trade.PaymentLag,
            trade.Notionals?.Changes() ?? []
        )
        {
            Roll = trade.Roll,
            Stub = trade.Stub ?? default,
            Adjustment = trade.BusinessDayConvention,
            Calendar = trade.Calendar is { } names ? conventions.Calendar(names) : null,
            PaymentCalendar = trade.PaymentCalendar is { } paying ? conventions.Calendar(paying) : null,
        };

    public static DateOnly[]? Boundaries(Trade trade, DateList? list) =>
        list?.Dates() switch
        {
            null => null,
            [var first, .., var last] dates
                when ConventionOverrides.AreNear(first, trade.Start) && ConventionOverrides.AreNear(last, trade.End) =>
                dates,
            _ => throw new ValuationException(
                $"a leg's dates must run from the start {trade.Start:O} to the end {trade.End:O}"
            ),
        };
}
