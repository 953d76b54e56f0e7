using System.Collections;
using System.Reflection;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Trades;

/// <summary>No column of a trade may be accepted and then ignored, on any kind of trade.</summary>
public class TradeTermTests
{
    // A Saturday, and a holiday in London alone. They leave a stub, so that every rule of a schedule shows.
    private static readonly DateOnly Start = new(2025, 3, 15);
    private static readonly DateOnly End = new(2028, 5, 29);
    private static readonly DateOnly Expiry = new(2025, 3, 12);
    private static readonly DateOnly Anniversary = End.AddYears(-2);
    private static readonly ValuationSettings Settings = ValuationSettings.OverDefaults();

    // These take the one value that holds anyway, such as a term rate's own tenor, where they refuse the others.
    private static readonly string[] MayRestate = ["direction", "fixing", "averaging", "floating_tenor", "other_tenor"];

    private enum Use
    {
        Read,
        Refused,
        Ignored,
    }

    public static TheoryData<string> Terms =>
        [.. TradeTerm.All.Where(term => !term.Declaration.IsLabel).Select(term => term.Name)];

    [Fact]
    public void Trade_DeclaresEachOfItsPropertiesAsATerm() =>
        Assert.Equal(
            typeof(Trade)
                .GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                .Select(property => property.Name)
                .Order(),
            TradeTerm.All.Select(term => term.Property).Order()
        );

    [Theory]
    [MemberData(nameof(Terms))]
    public void Term_OnAnyKindOfTrade_HasAnEffectOrIsRefused(string name)
    {
        var term = TradeTerm.All.Single(term => term.Name == name);

        var trials = Kinds().Select(kind => (kind.Name, Use: UseOf(term, kind.Trade))).ToList();

        Assert.True(trials.Exists(trial => trial.Use == Use.Read), $"{name} has no effect on any kind of trade.");
        var ignoring = trials.Where(trial => trial.Use == Use.Ignored).Select(trial => trial.Name).ToList();
        Assert.True(ignoring.Count == 0, $"{name} is accepted but ignored on: {string.Join(", ", ignoring)}");
    }

    private static Use UseOf(TradeTerm term, Trade trade)
    {
        var plain = Effect(trade);
        var effects = Values(term.Type)
            .Where(value => !Equals(value, term.Of(trade)))
            .Select(value => Effect(With(trade, term, value)))
            .ToList();
        if (effects.Exists(effect => effect is not null && effect != plain))
            return Use.Read;

        var isRestated =
            MayRestate.Contains(term.Name) && effects.Contains(null) && effects.Count(effect => effect == plain) == 1;
        var isRefused = isRestated || (effects.Count > 0 && effects.TrueForAll(effect => effect is null));

        // Every trade must give a start, although a zero bond pays the same from any.
        var isZeroBondsStart = (trade.Type, term.Name) is (TradeType.ZeroBond, "start");
        return isRefused || isZeroBondsStart ? Use.Refused : Use.Ignored;
    }

    private static IEnumerable<(string Name, Trade Trade)> Kinds()
    {
        foreach (var index in new[] { Day.Euribor, "EUR-ESTR" })
        {
            var swap = Basic(TradeType.Swap, index);
            var swaption = Basic(TradeType.Swaption, index);
            (string Name, Trade Trade)[] kinds =
            [
                .. Enum.GetValues<TradeType>().Select(type => (type.Name(), Basic(type, index))),
                ("Bermudan", swaption with { Exercise = ExerciseStyle.Bermudan }),
                ("American", swaption with { Exercise = ExerciseStyle.American }),
                ("swaption with a premium", swaption with { Premium = 1e4, PremiumDate = Day.Today }),
                ("swap with bounds", swap with { CapRate = 0.05, FloorRate = 0 }),
                ("swap with a lookback", swap with { Lookback = 2 }),
                ("basis swap against overnight", Basic(TradeType.BasisSwap, index) with { OtherIndex = "EUR-ESTR" }),
                ("CMS swap", swap with { CmsTenor = Tenor.Parse("10Y") }),
            ];
            foreach (var (name, trade) in kinds.Where(kind => Effect(kind.Trade) is not null))
                yield return ($"{name} on {index}", trade);
        }
    }

    private static Trade Basic(TradeType type, string index)
    {
        var isOption = type is TradeType.Swaption or TradeType.CancellableSwap;
        var hasStrike =
            type is not (TradeType.ZeroBond or TradeType.FloatingBond or TradeType.BasisSwap or TradeType.Collar);
        return new Trade("T", "B", type, index, 1e6, Start, End)
        {
            Direction = isOption || type is TradeType.Swap or TradeType.Fra ? Direction.Payer : null,
            Strike = hasStrike ? 0.02 : null,
            Expiry = isOption ? Expiry : null,
            OtherIndex = type == TradeType.BasisSwap ? "EUR-EURIBOR-3M" : null,
            CapRate = type == TradeType.Collar ? 0.05 : null,
            FloorRate = type == TradeType.Collar ? 0 : null,
        };
    }

    private static IEnumerable<object> Values(Type type)
    {
        object[] values =
        [
            .. type.IsEnum ? Enum.GetValues(type).Cast<object>() : [],
            0.004,
            0.04,
            3,
            true,
            "London",
            "Wellington",
            "EUR-EURIBOR-12M",
            "EUR-ESTR",
            "atm",
            .. "3M 6M 1Y 2Y".Split(' ').Select(Tenor.Parse),
            Day.Today.AddDays(1),
            Expiry.AddDays(-1),
            Anniversary,
            RateSchedule.Of([(Anniversary, 0.03)]),
            NotionalSchedule.Of([new(Anniversary, 5e5)]),
            DateList.Of([Expiry, Anniversary.AddDays(-7)]),
            .. DateLists(months: 3),
            .. DateLists(months: 6),
            .. DateLists(months: 12),
        ];
        return values.Where(value => value.GetType() == type);
    }

    // Boundaries, payments and fixings, each some days off the usual ones.
    private static DateList[] DateLists(int months)
    {
        var usual = Schedule.Backward(Start, End, months, Calendars.Target);
        return
        [
            DateList.Of(usual.Select(date => date.AddDays(1))),
            DateList.Of(usual[1..].Select(date => date.AddDays(9))),
            DateList.Of(usual[..^1].Select(date => date.AddDays(-9))),
        ];
    }

    private static Trade With(Trade trade, TradeTerm changed, object value) =>
        TradeTerm.Build(TradeTerm.All, term => term == changed ? value : term.Of(trade));

    // All that a run takes from a trade; null for one that is refused.
    private static string? Effect(Trade trade) =>
        Outcome
            .Of(() =>
            {
                var booking = new Booking(trade);
                var holding = new HoldingBuilder(Settings, new ExerciseChecks(), AutoExercise: false).On(
                    Day.Today,
                    booking
                );
                object?[] parts =
                [
                    holding.Product,
                    holding.Payments,
                    holding.Terms.Position,
                    trade.Market(),
                    Settings.Routing.EnginesFor(trade).Select(engine => engine.Name),
                    booking.On(Day.Today) is null,
                    booking.EndsOn(),
                ];
                return Dump(parts);
            })
            .OrNull;

    private static string Dump(object? value) =>
        value switch
        {
            null or string or IFormattable or bool or BusinessCalendar => $"{value}",
            IEnumerable items => $"[{string.Join(',', items.Cast<object?>().Select(Dump))}]",
            _ => value.GetType().Name + Dump(Fields(value.GetType()).Select(field => field.GetValue(value))),
        };

    private static IEnumerable<FieldInfo> Fields(Type? type) =>
        type is null
            ? []
            : type.GetFields(
                    BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                )
                .Concat(Fields(type.BaseType));
}
