using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Trades;

internal enum TradeType
{
    Swaption,
    Swap,
    CancellableSwap,
    Fra,
    Cap,
    Floor,
    ZeroBond,
    FixedBond,
    FloatingBond,
    BasisSwap,
    Collar,
}

internal enum FixingTime
{
    InAdvance,
    InArrears,
}

/// <summary>The legs that pay once, at the end.</summary>
internal enum ZeroCouponLegs
{
    Both,
    Fixed,
    Floating,
}

/// <summary>An index, and the curve that discounts in place of its market's, if there is one.</summary>
internal readonly record struct MarketKey(string Index, string? DiscountCurve = null)
{
    // Each trade looks its market up some thirty times. A day has few markets, so a weak hash serves.
    public override int GetHashCode() =>
        Index is [var first, .., var last] ? (((Index.Length * 31) + first) * 31) + last : 0;
}

/// <summary>The value is the sign of the trade's worth against the long side's.</summary>
internal enum Position
{
    Short = -1,
    Long = 1,
}

/// <summary>
/// A trade as it was booked. Its dates are unadjusted. Each <see cref="TermAttribute"/> declares a column of the files
/// and of the table, in the order in which they are written.
/// </summary>
internal sealed record Trade(
    string TradeId,
    string Book,
    TradeType Type,
    string Index,
    double Notional,
    DateOnly Start,
    DateOnly End
) : InputRow
{
    [Term("id trade tradeno tradenumber traderef dealid deal reference", IsRequired = true, IsLabel = true)]
    public string TradeId { get; init; } = TradeId;

    [Term("portfolio", IsRequired = true, IsLabel = true)]
    public string Book { get; init; } = Book;

    [Term("product producttype tradetype instrument", IsRequired = true)]
    public TradeType Type { get; init; } = Type;

    [Term(IsRequired = true)]
    public string Index { get; init; } = Index;

    [Term("buysell longshort bs")]
    public Position Position { get; init; } = Position.Long;

    [Term("payrec payreceive payerreceiver")]
    public Direction? Direction { get; init; }

    [Term("notionalamount nominal principal amount", IsRequired = true)]
    public double Notional { get; init; } = Notional;

    [Term("strikerate fixedrate rate coupon", IsRate = true)]
    public double? Strike { get; init; }

    [Term("expirydate expiration expirationdate optionexpiry")]
    public DateOnly? Expiry { get; init; }

    [Term("startdate effective effectivedate", IsRequired = true)]
    public DateOnly Start { get; init; } = Start;

    [Term("enddate maturity maturitydate terminationdate term tenor", IsRequired = true)]
    public DateOnly End { get; init; } = End;

    [Term("settlementtype")]
    public Settlement Settlement { get; init; }

    [Term("exercisestyle exercisetype style")]
    public ExerciseStyle Exercise { get; init; }

    [Term(NotFor = [TradeType.Fra, TradeType.ZeroBond], Because = "has one period")]
    public double NotionalStep { get; init; }

    [Term("margin", IsRate = true, NotFor = [TradeType.Fra, TradeType.ZeroBond, TradeType.FixedBond])]
    public double Spread { get; init; }

    /// <summary>The first day on which it is in the book.</summary>
    [Term]
    public DateOnly? TradeDate { get; init; }

    /// <summary>The first day on which it is no longer in the book.</summary>
    [Term]
    public DateOnly? TerminatedOn { get; init; }

    /// <summary>The one engine that prices it, in place of the routing.</summary>
    [Term]
    public string? Engine { get; init; }

    /// <summary>Null takes the index's convention, here and in each term down to the payment lag.</summary>
    [Term("fixedfrequency")]
    public Tenor? FixedTenor { get; init; }

    [Term]
    public DayCount? FixedDayCount { get; init; }

    /// <summary>Every period boundary, used as it is.</summary>
    [Term]
    public DateList? FixedDates { get; init; }

    [Term]
    public DateList? FixedPayments { get; init; }

    [Term("floatingfrequency")]
    public Tenor? FloatingTenor { get; init; }

    [Term]
    public DayCount? FloatingDayCount { get; init; }

    [Term]
    public DateList? FloatingDates { get; init; }

    [Term]
    public DateList? FloatingPayments { get; init; }

    [Term(MostDays = 10)]
    public int? PaymentLag { get; init; }

    [Term]
    public NotionalSchedule? Notionals { get; init; }

    /// <summary>All of a Bermudan's exercise dates, from its expiry on.</summary>
    [Term]
    public DateList? ExerciseDates { get; init; }

    /// <summary>This version holds from then until a later version's date. Null is the trade as first booked.</summary>
    [Term]
    public DateOnly? ValidFrom { get; init; }

    [Term("cpty ctpy counterpartyname", IsLabel = true)]
    public string? Counterparty { get; init; }

    /// <summary>
    /// What the long side pays: an option's premium, a swap's upfront fee or a bond's purchase amount.
    /// </summary>
    [Term("premiumamount")]
    public double? Premium { get; init; }

    [Term("premiumpaydate premiumpaymentdate")]
    public DateOnly? PremiumDate { get; init; }

    /// <summary>Business days from each of a Bermudan's later exercise dates to the period that it enters.</summary>
    [Term("notice noticeperiod", MostDays = 250)]
    public int? NoticeDays { get; init; }

    [Term("rollconvention", Needs = Feature.Periods)]
    public RollDay? Roll { get; init; }

    [Term("stubconvention stubtype", Needs = Feature.Periods)]
    public StubKind? Stub { get; init; }

    /// <summary>Adjusts the periods' boundaries.</summary>
    [Term("bdc")]
    public Adjustment? BusinessDayConvention { get; init; }

    /// <summary>Calendar names joined by plus signs.</summary>
    [Term]
    public string? Calendar { get; init; }

    [Term(Needs = Feature.Periods)]
    public string? PaymentCalendar { get; init; }

    [Term(Needs = Feature.FloatingLeg)]
    public DateList? FixingDates { get; init; }

    /// <summary>The agreed rate of the first floating period.</summary>
    [Term(IsRate = true, Needs = Feature.FloatingCoupons)]
    public double? FirstRate { get; init; }

    [Term(Needs = Feature.FloatingCoupons)]
    public double? Gearing { get; init; }

    [Term(Needs = Feature.SteppedStrike)]
    public RateSchedule? Strikes { get; init; }

    [Term(Needs = Feature.FloatingCoupons)]
    public RateSchedule? Spreads { get; init; }

    [Term(IsRate = true, Needs = Feature.Bounds)]
    public double? CapRate { get; init; }

    [Term(IsRate = true, Needs = Feature.Bounds)]
    public double? FloorRate { get; init; }

    [Term(Needs = Feature.Bounds)]
    public RateSchedule? CapRates { get; init; }

    [Term(Needs = Feature.Bounds)]
    public RateSchedule? FloorRates { get; init; }

    [Term]
    public FixingTime? Fixing { get; init; }

    [Term]
    public Averaging? Averaging { get; init; }

    [Term(MostDays = 20)]
    public int? Lookback { get; init; }

    [Term(MostDays = 20)]
    public int? Lockout { get; init; }

    [Term]
    public bool? ObservationShift { get; init; }

    [Term(Needs = Feature.FloatingCoupons)]
    public Compounding? Compounding { get; init; }

    [Term(Needs = Feature.ZeroCoupon)]
    public ZeroCouponLegs? ZeroCoupon { get; init; }

    [Term(Needs = Feature.FloatingCoupons)]
    public Tenor? CmsTenor { get; init; }

    /// <summary>The index that the long side of a basis swap pays.</summary>
    [Term(Needs = Feature.OtherLeg)]
    public string? OtherIndex { get; init; }

    [Term(IsRate = true, Needs = Feature.OtherLeg)]
    public double? OtherSpread { get; init; }

    [Term(Needs = Feature.OtherLeg)]
    public Tenor? OtherTenor { get; init; }

    [Term(Needs = Feature.OtherLeg)]
    public DayCount? OtherDayCount { get; init; }

    [Term(Needs = Feature.OtherLeg)]
    public DateList? OtherDates { get; init; }

    [Term(Needs = Feature.OtherLeg)]
    public DateList? OtherPayments { get; init; }

    [Term]
    public string? DiscountCurve { get; init; }

    /// <summary>The last day on which an American can be exercised.</summary>
    [Term]
    public DateOnly? LastExpiry { get; init; }

    /// <summary>What a European's holder pays on exercising.</summary>
    [Term]
    public double? ExerciseFee { get; init; }

    public bool HasOptionalCoupons() =>
        (CapRate ?? FloorRate) is not null || Fixing == FixingTime.InArrears || CmsTenor is not null;

    public bool HasDailyTerms() => Averaging == Analytics.Legs.Averaging.Simple || Lookback > 0 || Lockout > 0;

    public MarketKey Market() => new(Index, DiscountCurve);
}
