using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Layouts;

internal sealed class TradeLayout(Source source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    private static readonly string[] Terms =
    [
        "position", "direction", "side", "strike", "expiry", "settlement", "exercise", "notional_step", "spread", "trade_date", "terminated_on", "engine",
        "currency", "fixed_tenor", "fixed_day_count", "fixed_dates", "fixed_payments", "floating_tenor", "floating_day_count", "floating_dates",
        "floating_payments", "payment_lag", "notionals", "exercise_dates",
    ];

    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
    [
        "trade_id id trade tradeno tradenumber traderef dealid deal reference", "book portfolio", "type product producttype tradetype instrument", IndexNames,
        "notional notionalamount nominal principal amount", "start startdate effective effectivedate",
        "end enddate maturity maturitydate terminationdate term tenor", "position buysell longshort bs", "direction payrec payreceive payerreceiver",
        "strike strikerate fixedrate rate coupon", "expiry expirydate expiration expirationdate optionexpiry", "settlement settlementtype",
        "exercise exercisestyle exercisetype style", "spread margin", "currency ccy", "fixed_tenor fixedfrequency", "floating_tenor floatingfrequency", .. Terms,
    ]);

    protected override InputKind Kind => InputKind.Trades;

    protected override string[] Required => ["trade_id", "book", "type", "index", "notional", "start", "end"];

    protected override string[] Optional => Terms;

    protected override bool IsEvident => Header.Has("notional") || (Header.Has("trade_id") && Header.Has("start"));

    protected override InputRow Read(Cells cells)
    {
        var before = Source.Intake.Faults.Count;
        var trade = WithSide(cells, WithOwnTerms(cells, ReadTrade(cells)));
        if (Source.Intake.Faults.Count > before)
            return trade;
        foreach (var (column, cause) in TradeRules.Faults(trade))
            cells.Fault(column, cause);
        if (Source.Intake.Faults.Count == before && Options.Settings.Markets.TryGetValue(trade.Index, out var market))
            Check(cells, trade, market.Index);
        return trade;
    }

    private static void Check(Cells cells, Trade trade, RateIndex index)
    {
        if (cells.Text("currency") is { } currency && !currency.Equals(index.Currency, StringComparison.OrdinalIgnoreCase))
            cells.Fault("currency", $"{Faults.Quote(currency)} is not the currency of {index.Name}");
        try
        {
            if (trade.HasOwnTerms() || trade.ExerciseDates is not null)
                Products.Resolve(trade, index);
        }
        catch (ValuationException e)
        {
            cells.Fault("trade_id", e.Message);
        }
    }

    // Desks head both Pay/Rec and Buy/Sell with Side.
    private static Trade WithSide(Cells cells, Trade trade)
    {
        if (cells.Text("side") is not { } side)
            return trade;
        if (Choices.Find<Direction>(side) is { } direction && trade.Direction is null)
            return trade with { Direction = direction };
        if (Choices.Find<Position>(side) is { } position && cells.Text("position") is null)
            return trade with { Position = position };
        cells.Fault("side", $"{Faults.Quote(side)} must be a direction or a position that no other column gives");
        return trade;
    }

    private static Tenor? Frequency(Cells cells, string column) => cells.Parsed(
        column,
        text => Tenors.Parse(Header.Squeeze(text) switch { "annual" => "1Y", "semiannual" => "6M", "quarterly" => "3M", "monthly" => "1M", _ => text }),
        "a tenor such as 6M");

    private static DayCount? Basis(Cells cells, string column) =>
        cells.Text(column) is null ? null : cells.Parsed(column, Choices.Find<DayCount>, $"one of {string.Join(", ", IndexSettings.DayCounts.Keys)}");

    private static string[]? Items(Cells cells, string column) =>
        cells.Text(column)?.Split([' ', '|', ';', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } items ? items : null;

    private Trade ReadTrade(Cells cells)
    {
        var (id, book) = (cells.Require("trade_id").Name("trade_id"), cells.Require("book").Name("book"));
        var (type, index) = (cells.Require("type").Choice<TradeType>("type"), cells.KnownName("index", Given.Index));
        var (notional, start) = (cells.Require("notional").Amount("notional", Limits.Amount), cells.Require("start").Date("start") ?? default);
        var end = Tenors.Parse(cells.Require("end").Text("end") ?? "")?.After(start) ?? cells.Date("end");
        if (end?.Year > BusinessCalendar.LastYear)
            cells.Fault("end", $"lies after {BusinessCalendar.LastYear}");
        return new Trade(id ?? "", book ?? "", type ?? default, index, notional ?? 0, start, end ?? default)
        {
            Position = cells.Choice<Position>("position") ?? Position.Long,
            Direction = cells.Choice<Direction>("direction"),
            Strike = cells.Rate("strike", Options.Unit),
            Expiry = cells.Date("expiry"),
            Settlement = cells.Choice<Settlement>("settlement") ?? Settlement.Physical,
            Exercise = cells.Choice<ExerciseStyle>("exercise") ?? (cells.Text("exercise_dates") is null ? ExerciseStyle.European : ExerciseStyle.Bermudan),
            NotionalStep = cells.Amount("notional_step", Limits.Amount) ?? 0,
            Spread = cells.Rate("spread") ?? 0,
            TradeDate = cells.Date("trade_date"),
            TerminatedOn = cells.Date("terminated_on"),
            Engine = cells.Name("engine"),
        };
    }

    private Trade WithOwnTerms(Cells cells, Trade trade) => trade with
    {
        FixedTenor = Frequency(cells, "fixed_tenor"),
        FixedDayCount = Basis(cells, "fixed_day_count"),
        FixedDates = DatesOf(cells, "fixed_dates"),
        FixedPayments = DatesOf(cells, "fixed_payments"),
        FloatingTenor = Frequency(cells, "floating_tenor"),
        FloatingDayCount = Basis(cells, "floating_day_count"),
        FloatingDates = DatesOf(cells, "floating_dates"),
        FloatingPayments = DatesOf(cells, "floating_payments"),
        PaymentLag = cells.Parsed("payment_lag", text => Numbers.Parse(text, Unit.Decimal) is { } days && double.IsInteger(days) ? (int?)days : null, "a number of business days"),
        Notionals = cells.Parsed("notionals", _ => Schedule(cells), "a list such as 2027-03-01=900000 2028-03-01=800000"),
        ExerciseDates = DatesOf(cells, "exercise_dates"),
    };

    private DateList? DatesOf(Cells cells, string column) => cells.Text(column) is null ? null : cells.Parsed(
        column,
        _ => Items(cells, column)?.Select(ListedDate).ToList() is { } dates && !dates.Contains(null) ? DateList.Of(dates.OfType<DateOnly>()) : (DateList?)null,
        "a list of dates such as 2026-02-25 2027-02-25");

    private NotionalSchedule? Schedule(Cells cells)
    {
        var changes = Items(cells, "notionals")?.Select(item =>
            item.Split('=') is [var from, var to] && ListedDate(from) is { } date && Source.Notation.Amount(to, out _) is { } amount
                ? new NotionalChange(date, amount)
                : (NotionalChange?)null).ToList();
        return changes is null || changes.Contains(null) ? null : NotionalSchedule.Of(changes.OfType<NotionalChange>());
    }

    private DateOnly? ListedDate(string text) => Source.Notation.Date(text, out _);
}
