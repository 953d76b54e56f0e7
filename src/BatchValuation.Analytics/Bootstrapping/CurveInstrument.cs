using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

internal enum CurveInstrumentType
{
    Zero,
    Discount,
    Deposit,
    Fra,
    Swap,
    Ois,
}

/// <summary>What a par quote needs beside the curve being built.</summary>
/// <param name="Discount">Null when the instrument is discounted on the curve being built.</param>
internal sealed record ParConvention(RateIndex Index, DiscountCurve? Discount, Fixings Fixings);

/// <summary>The derivatives of an implied quote by the log discount factors of its curve's pillars.</summary>
/// <param name="Discount">Another curve that discounts the instrument, with the derivatives by its pillars.</param>
internal readonly record struct QuoteSlopes(
    double[] ByPillar,
    DiscountCurve? Discount = null,
    double[]? ByDiscountPillar = null
);

/// <summary>One quote of a curve, with its dates resolved.</summary>
internal abstract record CurveInstrument(CurveInstrumentType Type, CurveTerm Term, double Quote, DateOnly Pillar)
{
    public string Name => $"{Term} {Type.ToString().ToLowerInvariant()}";

    /// <summary>The log discount factor at the pillar, where the quote states it outright.</summary>
    public virtual double? LogDiscount => null;

    /// <param name="convention">Asked for only by par instruments.</param>
    public static CurveInstrument Create(
        CurveInstrumentType type,
        CurveTerm term,
        double quote,
        DateOnly today,
        Func<ParConvention> convention
    )
    {
        if ((type == CurveInstrumentType.Fra) != (term.Start is not null))
        {
            throw new ValuationException(
                $"'{term}' does not suit the instrument: a period such as 6Mx12M is for an FRA, and an FRA needs one"
            );
        }
        if (type is CurveInstrumentType.Zero or CurveInstrumentType.Discount)
            return new PointQuote(type, term, quote, term.End(today), today);

        var par = convention();
        var (calendar, spot) = (par.Index.PaymentCalendar, par.Index.Spot(today));
        var (start, end) = (calendar.ModifiedFollowing(term.Start?.After(spot) ?? spot), term.End(spot));

        // A quote over a month's last weekend would be rolled back onto its own start.
        if (calendar.ModifiedFollowing(end) <= start)
        {
            end =
                end > start
                    ? calendar.Following(end)
                    : throw new ValuationException($"{term} does not end after spot, {spot:O}");
        }
        if (type is CurveInstrumentType.Swap or CurveInstrumentType.Ois)
        {
            var swap = new Swap(new LegTerms(par.Index, spot, end), Direction.Payer, quote);
            return new SwapQuote(type, term, quote, swap, par);
        }

        end = calendar.ModifiedFollowing(end);
        return new SimpleRateQuote(type, term, quote, start, end, par.Index.Floating.DayCount.YearFraction(start, end));
    }

    /// <summary>The quote that the curve implies.</summary>
    public abstract double Implied(DiscountCurve curve);

    /// <summary>The adjoint of <see cref="Implied"/>, on the curve that meets the quote.</summary>
    public abstract QuoteSlopes Slopes(DiscountCurve curve);
}
