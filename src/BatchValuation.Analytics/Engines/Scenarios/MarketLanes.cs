using System.Runtime.Intrinsics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>
/// Prices the common products under all scenarios of one market at once, by their engines' own formulas.
/// </summary>
/// <param name="scenarios">Of the same date and fixings as today; null for one that cannot be built.</param>
internal sealed class MarketLanes(Market today, Market?[] scenarios)
{
    private readonly LegLanes _legs = new(today.Rates, Array.ConvertAll(scenarios, market => market?.Rates));
    private readonly Lazy<SurfaceLanes> _swaptions = new(() =>
        new(
            today.Swaptions.Value,
            Array.ConvertAll<Market?, IVolSurface?>(scenarios, market => market?.Swaptions.OrNull)
        )
    );
    private readonly Lazy<SurfaceLanes> _caplets = new(() =>
        new(today.Caplets.Value, Array.ConvertAll<Market?, IVolSurface?>(scenarios, market => market?.Caplets.OrNull))
    );

    /// <summary>Whether <see cref="TryAdd"/> would wait for the scenarios' smiles to be fitted.</summary>
    public bool IsCalibrated(Product product) =>
        product is CapFloor ? _caplets.IsValueCreated : product is not Swaption || _swaptions.IsValueCreated;

    /// <summary>The currency that <see cref="Discount"/> is for.</summary>
    public string Currency => today.Rates.Index.Currency;

    public Lane[] Discount(DateOnly date) => _legs.Discounting.Discount(date);

    /// <summary>Adds the long side's values, with NaN for a scenario that must be priced on its own.</summary>
    /// <returns>False if all of them must.</returns>
    public bool TryAdd(IEngine engine, Product product, Span<Lane> sum)
    {
        var vols = engine is VanillaEngine { UsesVolQuotes: true } vanilla ? vanilla.Vols : null;
        var discounts = engine is DiscountingEngine or VanillaEngine;
        switch (product)
        {
            case Fra fra when discounts:
                Add(fra, sum);
                return true;
            case Swap or Bond when discounts && product.Legs is var legs && Array.TrueForAll(legs, _legs.Takes):
                foreach (var leg in legs)
                    _legs.AddNpv(leg, sum);
                return true;
            case CapFloor cap when vols is not null && _legs.Takes(cap.Leg):
                Add(cap, vols, sum);
                return true;
            case Swaption swaption when vols is not null && IsStandard(swaption):
                Add(swaption, vols, sum);
                return true;
            default:
                return false;
        }
    }

    // A swaption that the cube quotes, and that is an annuity times an option on its forward.
    private bool IsStandard(Swaption swaption) =>
        swaption
            is {
                Style: ExerciseStyle.European,
                Fee: 0,
                Settlement: not Settlement.CashParYield,
                Exercises: [var exercise]
            }
        && exercise.Date > today.Today
        && _legs.Takes(swaption.Swap.Floating)
        && SwapBasket.Of(swaption.Underlying(exercise), exercise.Date, today.Rates) is null;

    private void Add(Fra fra, Span<Lane> sum)
    {
        Span<Lane> rates = stackalloc Lane[sum.Length];
        var period = fra.Period;
        _legs.Rate(fra.Leg.Coupon, period, rates);
        var (discount, size) = (Discount(period.Payment), fra.Leg.Sign * period.Notional * period.Accrual);
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] +=
                size * discount[i] * (rates[i] - Lanes.All(fra.FixedRate)) / (Lane.One + (period.Accrual * rates[i]));
        }
    }

    private void Add(Swaption swaption, VolSource vols, Span<Lane> sum)
    {
        var swap = swaption.Underlying(swaption.Exercises[0]);
        Span<Lane> annuities = stackalloc Lane[sum.Length];
        Span<Lane> forwards = stackalloc Lane[sum.Length];
        Span<Lane> strikes = stackalloc Lane[sum.Length];
        Span<Lane> prices = stackalloc Lane[sum.Length];
        _legs.AddValue(swap.Fixed, 0, 1, annuities);
        _legs.AddValue(swap.Floating, 1, 0, forwards);
        if (swap.Spread != 0)
            _legs.AddValue(swap.Floating, 0, swap.Spread, strikes);
        for (var i = 0; i < sum.Length; i++)
        {
            (forwards[i], strikes[i]) = (
                forwards[i] / annuities[i],
                Lanes.All(swap.FixedRate) - (strikes[i] / annuities[i])
            );
        }

        var place = (today.Today.YearsTo(swaption.Exercises[0].Date), swap.TenorYears);
        for (var side = 0; side < (swaption.IsStraddle ? 2 : 1); side++)
        {
            var type = (OptionType)(side == 0 ? swap : swap.Opposite()).Direction;
            _swaptions.Value.Prices(vols, type, place, forwards, strikes, prices);
            for (var i = 0; i < sum.Length; i++)
                sum[i] += annuities[i] * prices[i];
        }
    }

    private void Add(CapFloor cap, VolSource vols, Span<Lane> sum)
    {
        Span<Lane> forwards = stackalloc Lane[sum.Length];
        Span<Lane> strikes = stackalloc Lane[sum.Length];
        Span<Lane> prices = stackalloc Lane[sum.Length];
        strikes.Fill(Lanes.All(cap.Strike));
        foreach (var period in cap.Leg.Periods)
        {
            if (period.Payment <= today.Today)
                continue;

            var (expiry, tenor, _, _) = VanillaEngine.ToOptionOnForward(cap, period, today.Rates);
            _legs.Rate(cap.Leg.Coupon, period, forwards);
            if (expiry > 0)
                _caplets.Value.Prices(vols, cap.Type, (expiry, tenor), forwards, strikes, prices);

            var discount = Discount(period.Payment);
            for (var i = 0; i < sum.Length; i++)
            {
                var price =
                    expiry > 0 ? prices[i] : Vector512.Max((double)cap.Type * (forwards[i] - strikes[i]), Lane.Zero);
                sum[i] += period.Notional * period.Accrual * discount[i] * price;
            }
        }
    }
}
