using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Strata;

/// <summary>OpenGamma Strata's trade CSV. A trade is its row and the <c>Variable</c> rows below it.</summary>
internal sealed class StrataTrades(SheetContext source, Header header) : Layout(source, header)
{
    private const string TypeColumn = "Strata Trade Type";

    private readonly ImportedNames _names = new(source.Options.Settings);
    private readonly List<StrataRow> _rows = [];
    private int _count;
    private Line? _last;

    public static Layout? Recognise(SheetContext source, Line line)
    {
        var header = new Header(line, Header.Spellings());
        if (!header.Has(Header.Normalize(TypeColumn)))
            return null;
        source.Notation.UsualOrder = DateOrder.DayFirst;
        source.Begin(InputKind.Trades, "Strata");
        return new StrataTrades(source, header);
    }

    public override void Read(Line line)
    {
        var row = new StrataRow(Header, line, Source.Notation);
        _last = line;
        if (!CheckAlignment(line, 0))
            return;
        if (!"Variable".Equals(row.Find(TypeColumn), StringComparison.OrdinalIgnoreCase))
            Book();
        _rows.Add(row);
    }

    public override void Finish(IReadOnlyList<string> footnotes)
    {
        // Strata accepts short rows, but a short last row may mean that the file was truncated.
        if (_last is { } line && line.Cells.Length < Header.Columns.Count - 1)
            CheckAlignment(line, Header.Columns.Count);
        Book();
    }

    private void Book()
    {
        if (_rows is not [var row, .. var steps])
            return;
        _count++;
        if (row.Find("Id") is null)
            Source.Note("a trade without an Id is named after the file and its place in it");
        var id = row.Find("Id")
            ?? $"{Path.GetFileNameWithoutExtension(Source.Sheet.File)}{(Source.Sheet.Name is { } sheet ? $"-{sheet}" : "")}-{_count}";
        TradeBuilder.Add(Source, row.LineNumber, id, () =>
        {
            var trade = Trade(
                row,
                new StrataLegs(row, steps, _names),
                new TradeBuilder(id, row.Find("Book") ?? "strata")
            ) with
            {
                TradeDate = row.FindDate("Trade Date"),
            };
            row.Ignore(
                "Id Scheme",
                "Trade Time",
                "Trade Zone",
                "Settlement Date",
                "Counterparty Scheme",
                "Name",
                "CCP"
            );
            _rows.ForEach(part => part.RefuseUnread(IsIgnored));
            return trade;
        });
        _rows.Clear();
    }

    // The file says what we pay or receive, and the trade what its long side pays.
    private Trade WithPremium(Trade trade, StrataRow row, StrataLegs legs)
    {
        row.Ignore(
            "Premium Direction",
            "Premium Currency",
            "Premium Date",
            "Premium Date Convention",
            "Premium Date Calendar"
        );
        if (row.Find("Premium Amount") is null || row.Amount("Premium Amount") == 0)
            return trade;

        var amount = row.Amount("Premium Amount");
        var paid = row.Find("Premium Direction") is null
            ? -amount
            : Math.Abs(amount) * (int)row.Choice<Direction>("Premium Direction");
        var date = (legs.RollOf("Premium Date") ?? default).Adjust(row.Date("Premium Date"));
        return TradeBuilder.WithPremium(
            trade,
            _names.RateIndex(trade.Index).Currency,
            [((int)trade.Position * paid, row.Text("Premium Currency"), date)]
        );
    }

    private static Trade CapFloor(StrataRow row, ImportedLeg leg, TradeBuilder booking)
    {
        double[] strike = [row.Percent("Strike")];
        leg = Header.Normalize(row.Text("CapFloor")) switch
        {
            "cap" or "c" => leg with { Caps = strike },
            "floor" or "f" => leg with { Floors = strike },
            _ => throw new FormatException("CapFloor must be Cap or Floor"),
        };
        return booking.CapFloor(
            leg,
            row.Choice<Direction>("Direction") == Direction.Receiver ? Position.Long : Position.Short
        );
    }

    private static Trade Swaption(StrataRow row, StrataLegs reader, TradeBuilder booking)
    {
        var legs = reader.OfSwap();
        var (expiry, roll) = (
            (reader.RollOf("Expiry Date") ?? default).Adjust(row.Date("Expiry Date")),
            reader.RollOf("Exercise Dates") ?? default
        );
        var dates = row.Find("Exercise Dates")
            ?.Split('|')
            .Select(text => roll.Adjust(row.ToDate("Exercise Dates", text.Trim())))
            .Distinct()
            .Order()
            .ToList()
            ?? [expiry];
        row.Ignore("Expiry Time", "Expiry Zone");
        row.AllowOnly("Payoff Settlement Type", "Physical", "CashPrice", "CollateralizedCashPrice", "ParYield");
        var (swap, settlement) = (booking.Swap(legs), row.Choice<Settlement>("Payoff Settlement Type"));

        // Par-yield settlement is valued as paid at the swap's start.
        var paid = row.FindDate("Payoff Settlement Date");
        var fix = legs.Find(leg => leg.Index is null)
            ?? throw new UnsupportedException("an option on a swap without a fixed leg");
        var isOurParYield = paid == fix.Dates[0] || paid == swap.Start;
        if (settlement == Settlement.CashParYield && !isOurParYield)
            throw new UnsupportedException("a par-yield settlement that is not paid at the swap's start");
        if (settlement == Settlement.CashPrice && paid > swap.Start.AddDays(ConventionOverrides.Slack))
            throw new UnsupportedException("a cash settlement after the swap's start");
        return TradeBuilder.Option(
            swap,
            TradeType.Swaption,
            row.Choice<Position>("Long Short"),
            settlement,
            dates,
            legs
        );
    }

    private Trade Trade(StrataRow row, StrataLegs legs, TradeBuilder booking)
    {
        var type = Header.Normalize(row.Text(TypeColumn));
        if (type is not ("swap" or "swaption" or "fra" or "capfloor" or "iborcapfloor" or "overnightcapfloor"))
            throw new UnsupportedException($"the trade type {ImportFaults.Quote(row.Text(TypeColumn))}");
        var trade = type switch
        {
            "swap" => booking.Swap(legs.OfSwap()),
            "swaption" => Swaption(row, legs, booking),
            "fra" => Fra(row, legs, booking),
            _ => CapFloor(row, legs.OfCap(), booking),
        };
        return WithPremium(trade, row, legs);
    }

    private Trade Fra(StrataRow row, StrataLegs legs, TradeBuilder booking)
    {
        if (row.Find("Interpolated Index") is not null)
            throw new UnsupportedException("an interpolated index");
        var index = _names.RateIndex(row.Find("Convention") ?? row.Text("Index"));
        var (start, end) = legs.Span(index, Tenor.FromMonths(index.Floating.Months));
        var ours = new Roll(Adjustment.ModifiedFollowing, index.PaymentCalendar);
        var roll = legs.RollOf("Date", ours) ?? (row.Find("Convention") is null ? default : ours);
        (start, end) = (roll.Adjust(start), roll.Adjust(end));
        row.AllowOnly("Currency", index.Currency);
        var hasHoliday = ours.Adjust(start) != start || ours.Adjust(end) != end;
        var hasOwnDayCount =
            row.Find("Day Count") is { } basis && ImportedNames.ParseDayCount(basis) != index.Floating.DayCount;
        if (hasHoliday || hasOwnDayCount)
        {
            throw new UnsupportedException(
                $"an FRA with dates on holidays, or another day count than that of {index.Name}"
            );
        }
        return booking.Fra(
            index,
            start,
            end,
            row.Amount("Notional"),
            row.Percent("Fixed Rate"),
            row.Choice<Position>("Buy Sell") == Position.Long ? Direction.Payer : Direction.Receiver
        );
    }
}
