using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Fpml;

/// <summary>Books one FpML product from one party's side.</summary>
internal sealed class FpmlProducts(SheetContext source, ImportedNames names, TradeBuilder booking, string party)
{
    private const string Descriptions =
        "productType productId primaryAssetClass secondaryAssetClass assetClass embeddedOptionType calculationAgent";
    private const string Procedures =
        "exerciseProcedure exerciseNotice followUpConfirmation earliestExerciseTime latestExerciseTime expirationTime";

    private readonly FpmlDates _dates = new(names);

    public Trade Read(XmlTerms product)
    {
        product.IgnoreAll(Descriptions);
        return product.Name switch
        {
            "swap" => Swap(product),
            "swaption" => Swaption(product),
            "capFloor" => CapFloor(product),
            _ => Fra(product),
        };
    }

    private Position PositionIn(string buyer) => buyer == party ? Position.Long : Position.Short;

    private List<ImportedLeg> Legs(XmlTerms swap, string holder)
    {
        var legs = swap.All("swapStream")
            .ConvertAll(stream => new FpmlStreams(source, names, _dates).Read(stream, holder));
        return legs.DistinctBy(leg => leg.Currency).Count() > 1
            ? throw new UnsupportedException("a cross-currency swap")
            : legs;
    }

    private Trade WithPayments(Trade trade, XmlTerms product)
    {
        var payments = product
            .All("premium")
            .Concat(product.All("additionalPayment"))
            .Select(payment =>
            {
                payment.IgnoreAll("paymentType");
                var (money, sign) = (
                    payment.RequiredChild("paymentAmount"),
                    (int)PositionIn(payment.Reference("payerPartyReference")) * (int)trade.Position
                );
                return (
                    sign * money.Number("amount"),
                    money.Text("currency"),
                    _dates.Adjusted(payment.RequiredChild("paymentDate"))
                );
            });
        return TradeBuilder.WithPremium(trade, names.RateIndex(trade.Index).Currency, payments);
    }

    private Trade Swap(XmlTerms swap)
    {
        if (swap.Child("cancelableProvision") is not { } provision)
            return WithPayments(booking.Swap(Legs(swap, party)), swap);
        var holder = provision.Reference("buyerPartyReference");
        return WithPayments(
            Option(provision, TradeType.CancellableSwap, Legs(swap, holder), PositionIn(holder), Settlement.Physical),
            swap
        );
    }

    private Trade Swaption(XmlTerms swaption)
    {
        var (holder, swap, cash) = (
            swaption.Reference("buyerPartyReference"),
            swaption.RequiredChild("swap"),
            swaption.Child("cashSettlement")
        );
        swap.IgnoreAll(Descriptions);
        swaption.IgnoreAll("swaptionAdjustedDates optionType physicalSettlement");
        var settlement =
            cash is null ? Settlement.Physical
            : cash.Child("parYieldCurveUnadjustedMethod") is null ? Settlement.CashPrice
            : Settlement.CashParYield;
        cash?.IgnoreAll(
            "cashSettlementValuationTime cashSettlementValuationDate parYieldCurveUnadjustedMethod "
                + "cashPriceMethod collateralizedCashPriceMethod"
        );
        var trade = Option(swaption, TradeType.Swaption, Legs(swap, holder), PositionIn(holder), settlement);

        // Cash settlement is valued as if paid at the swap's start, so a later payment is unsupported.
        if (
            cash?.Child("cashSettlementPaymentDate")?.Child("relativeDate") is { } paid
            && _dates.Relative(paid, trade.Expiry!.Value) > trade.Start.AddDays(ConventionOverrides.Slack)
        )
        {
            throw new UnsupportedException("a cash settlement after the swap's start");
        }

        return WithPayments(
            swaption.Flag("swaptionStraddle") == true ? trade with { Direction = Direction.Straddle } : trade,
            swaption
        );
    }

    private Trade Option(
        XmlTerms option,
        TradeType type,
        List<ImportedLeg> legs,
        Position position,
        Settlement settlement
    )
    {
        var exercise = option.Child("europeanExercise")
            ?? option.Child("bermudaExercise")
            ?? option.RequiredChild("americanExercise");
        option.IgnoreAll(Procedures);
        exercise.IgnoreAll(Procedures);
        var (swap, underlying) = (booking.Swap(legs), exercise.Child("relevantUnderlyingDate"));
        if (exercise.Name == "americanExercise")
        {
            var (first, last) = (Date("commencementDate"), Date("expirationDate"));
            var entersAtSpot =
                underlying?.Child("relativeDates") is { } offset
                && ConventionOverrides.AreNear(_dates.Relative(offset, last), last);
            return type == TradeType.Swaption && entersAtSpot
                ? TradeBuilder.American(swap, position, settlement, first, last)
                : throw new UnsupportedException("an American that is no swaption into a swap from spot");
        }

        var dates =
            exercise.Name == "europeanExercise"
                ? [Date("expirationDate")]
                : _dates.AllAdjusted(FpmlDates.Absolute(exercise, "bermudaExerciseDates", "adjustableDates"));
        if (underlying is not null)
            RequireNextPeriods(underlying, dates, legs.Find(leg => leg.Index is null) ?? legs[0]);
        return TradeBuilder.Option(swap, type, position, settlement, dates, legs) with
        {
            ExerciseFee = Fee(exercise.Child("exerciseFee"), position, swap),
        };

        DateOnly Date(string name) => _dates.Adjusted(FpmlDates.Absolute(exercise, name, "adjustableDate"));
    }

    // Our exercises take effect at the start of the next fixed period, so the document's must too.
    private void RequireNextPeriods(XmlTerms underlying, List<DateOnly> dates, ImportedLeg fix)
    {
        var stated = underlying.Child("relativeDates") is { } offset
            ? dates.ConvertAll(date => _dates.Relative(offset, date))
            : _dates.AllAdjusted(underlying.RequiredChild("adjustableDates"));
        var areOurs =
            stated.Count == dates.Count
            && dates
                .Zip(stated)
                .All(pair =>
                    pair.Second <= fix.Dates[0]
                    || ConventionOverrides.AreNear(pair.Second, Array.Find(fix.Dates, start => start >= pair.First))
                );
        if (!areOurs)
            throw new UnsupportedException("a relevantUnderlyingDate that is not the start of the next fixed period");
    }

    private double? Fee(XmlTerms? fee, Position position, Trade swap)
    {
        if (fee is null)
            return null;
        _dates.Relative(fee.RequiredChild("feePaymentDate"), swap.Start);
        var amount = fee.Find("feeAmount") is { } text
            ? fee.ToRate("feeAmount", text, Unit.Decimal)
            : swap.Notional * fee.Number("feeRate");
        return (int)PositionIn(fee.Reference("payerPartyReference")) * (int)position * amount;
    }

    private Trade CapFloor(XmlTerms product)
    {
        var stream = product.RequiredChild("capFloorStream");
        var leg = new FpmlStreams(source, names, _dates).Read(stream, party);
        var rates = stream
            .RequiredChild("calculationPeriodAmount")
            .RequiredChild("calculation")
            .RequiredChild("floatingRateCalculation");
        var (cap, floor) = (Buyer("capRateSchedule"), Buyer("floorRateSchedule"));
        if (cap == floor)
            throw new UnsupportedException("a cap and a floor that one party buys, or neither of them");
        return WithPayments(booking.CapFloor(leg, PositionIn(cap ?? floor!)), product);

        string? Buyer(string name) =>
            rates.Child(name) is { } strikes
                ? stream.Reference(strikes.Find("buyer") == "Payer" ? "payerPartyReference" : "receiverPartyReference")
                : null;
    }

    private Trade Fra(XmlTerms fra)
    {
        var (index, notional) = (new FpmlCoupons(source, names, _dates).Index(fra), fra.RequiredChild("notional"));
        var (start, end) = (FpmlDates.Day(fra, "adjustedEffectiveDate"), FpmlDates.Day(fra, "adjustedTerminationDate"));
        notional.AllowOnly("currency", index.Currency);
        fra.AllowOnly("fraDiscounting", "ISDA");
        fra.AllowOnly("calculationPeriodNumberOfDays", $"{end.DayNumber - start.DayNumber}");
        var followsIndex =
            _dates.Adjusted(fra.RequiredChild("paymentDate")) == start
            && _dates.Relative(fra.RequiredChild("fixingDateOffset"), start) == index.FixingFor(start)
            && ImportedNames.ParseDayCount(fra.Text("dayCountFraction")) == index.Floating.DayCount;
        if (!followsIndex || !index.PaymentCalendar.IsBusinessDay(start) || !index.PaymentCalendar.IsBusinessDay(end))
            throw new UnsupportedException($"an FRA with other dates or another day count than those of {index.Name}");
        return booking.Fra(
            index,
            start,
            end,
            notional.Number("amount"),
            fra.Number("fixedRate"),
            fra.Reference("buyerPartyReference") == party ? Direction.Payer : Direction.Receiver
        );
    }
}
