using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class TradeLayout(ImportOptions options) : LongLayout(options)
{
    public override InputKind Kind => InputKind.Trades;

    protected override string[] Required => ["trade_id", "book", "type", "index", "notional", "start", "end"];

    protected override string[] Optional =>
        ["position", "direction", "strike", "expiry", "settlement", "exercise", "notional_step", "spread", "trade_date", "terminated_on", "engine"];

    public override InputRow Read(Cells cells) => new Trade(
        cells.Require("trade_id").Name("trade_id") ?? "",
        cells.Require("book").Name("book") ?? "",
        cells.Require("type").Choice<TradeType>("type") ?? default,
        ReadName(cells, "index"),
        cells.Require("notional").Amount("notional", Limits.Amount) ?? 0,
        cells.Require("start").Date("start") ?? default,
        cells.Require("end").Date("end") ?? default)
    {
        Position = cells.Choice<Position>("position") ?? Position.Long,
        Direction = cells.Choice<Direction>("direction"),
        Strike = cells.Rate("strike", Options.Unit),
        Expiry = cells.Date("expiry"),
        Settlement = cells.Choice<Settlement>("settlement") ?? Settlement.Physical,
        Exercise = cells.Choice<ExerciseStyle>("exercise") ?? ExerciseStyle.European,
        NotionalStep = cells.Amount("notional_step", Limits.Amount) ?? 0,
        Spread = cells.Rate("spread") ?? 0,
        TradeDate = cells.Date("trade_date"),
        TerminatedOn = cells.Date("terminated_on"),
        Engine = cells.Name("engine"),
    };
}
