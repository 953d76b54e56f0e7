using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>Fixed against floating.</summary>
internal sealed record Swap(Leg Fixed, Leg Floating, double TenorYears) : Product
{
    public Swap(LegTerms terms, Direction direction, double fixedRate, double spread = 0)
        : this(terms, terms.FixedLeg(fixedRate, -(int)direction), terms.FloatingLeg(spread, (int)direction)) { }

    public Swap(LegTerms terms, Leg fix, Leg floating)
        : this(fix, floating, terms.TenorYears) =>
        FixedConvention = terms.Index.Fixed with
        {
            Months = terms.FixedMonths,
            DayCount = terms.Overrides.Fixed.DayCount ?? terms.Index.Fixed.DayCount,
        };

    public Direction Direction
    {
        get => (Direction)Floating.Sign;
        init => (Fixed, Floating) = (Fixed with { Sign = -(int)value }, Floating with { Sign = (int)value });
    }

    public double FixedRate
    {
        get => Fixed.Margin;
        init => Fixed = Fixed with { Margin = value };
    }

    public double Spread
    {
        get => Floating.Margin;
        init => Floating = Floating with { Margin = value };
    }

    public LegConvention FixedConvention { get; init; }

    /// <summary>Of both legs.</summary>
    public string Currency => Floating.Currency;

    public override string Description => "a swap";

    public override Leg[] Legs => [Floating, Fixed];

    public override bool HasExpired(DateOnly today) => Fixed.LastPayment <= today && Floating.LastPayment <= today;

    public Swap Opposite() => this with { Direction = (Direction)(-(int)Direction) };
}
