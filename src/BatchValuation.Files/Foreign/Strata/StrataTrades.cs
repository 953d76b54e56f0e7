using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Foreign.Strata;

/// <summary>OpenGamma Strata's trade CSV. A trade is its row and the <c>Variable</c> rows below it.</summary>
internal sealed class StrataTrades(SheetContext source, Header header) : Layout(source, header)
{
    private const string TypeColumn = "Strata Trade Type";

    private readonly ForeignNames _names = new(source.Options.Settings);
    private readonly List<StrataRow> _rows = [];
    private int _count;
    private Line? _last;

    public static Layout? Recognise(SheetContext source, Line line)
    {
        var header = new Header(line, Header.Spellings());
        if (!header.Has(Header.Squeeze(TypeColumn)))
            return null;
        source.Notation.UsualOrder = DateOrder.DayFirst;
        source.Begin(InputKind.Trades, "Strata");
        return new StrataTrades(source, header);
    }

    public override bool Holds(Line line) => line.Filled.Count() > 1 && !line.Filled.SequenceEqual(Header.Line.Filled);

    public override void Read(Line line)
    {
        var row = new StrataRow(Header, line, Source.Notation);
        _last = line;
        if (!LinesUp(line, 0))
            return;
        if (!"Variable".Equals(row.Find(TypeColumn), StringComparison.OrdinalIgnoreCase))
            Book();
        _rows.Add(row);
    }

    public override void Finish(IReadOnlyList<string> footnotes)
    {
        // Strata takes rows that stop short. In the last one that may be a file cut off before a premium.
        if (_last is { } line && line.Cells.Length < Header.Columns.Count - 1)
            LinesUp(line, Header.Columns.Count);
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
        TradeBuilder.Add(Source, row.Number, id, () =>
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

    private static void RefusePremium(StrataRow row)
    {
        if (row.Find("Premium Amount") is not null && row.Amount("Premium Amount") != 0)
            throw new UnsupportedException("a premium");
        row.Ignore(
            "Premium Direction",
            "Premium Currency",
            "Premium Date",
            "Premium Date Convention",
            "Premium Date Calendar"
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
        row.Only("Payoff Settlement Type", "Physical", "CashPrice", "CollateralizedCashPrice", "ParYield");
        var (swap, settlement) = (booking.Swap(legs), row.Choice<Settlement>("Payoff Settlement Type"));

        // Our par yield compounds yearly, and is paid at the swap's start.
        var paid = row.FindDate("Payoff Settlement Date");
        var fix = legs.First(leg => leg.Index is null);
        var isOurParYield = fix.Schedule.Months == 12 && (paid == fix.Dates[0] || paid == swap.Start);
        if (settlement == Settlement.CashParYield && !isOurParYield)
        {
            throw new UnsupportedException(
                "a par-yield settlement that is not yearly, or not paid at the swap's start"
            );
        }
        if (settlement == Settlement.CashPrice && paid > swap.Start.AddDays(OwnTerms.Slack))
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
        var type = Header.Squeeze(row.Text(TypeColumn));
        if (type is not ("swap" or "swaption" or "fra" or "capfloor" or "iborcapfloor" or "overnightcapfloor"))
            throw new UnsupportedException($"the trade type {ImportFaults.Quote(row.Text(TypeColumn))}");
        RefusePremium(row);
        return type switch
        {
            "swap" => booking.Swap(legs.OfSwap()),
            "swaption" => Swaption(row, legs, booking),
            "fra" => Fra(row, legs, booking),
            _ => booking.CapFloor(
                legs.OfCap(),
                Header.Squeeze(row.Text("CapFloor")) switch
                {
                    "cap" or "c" => true,
                    "floor" or "f" => false,
                    _ => throw new FormatException("CapFloor must be Cap or Floor"),
                },
                row.Percent("Strike"),
                row.Choice<Direction>("Direction") == Direction.Receiver ? Position.Long : Position.Short
            ),
        };
    }

    private Trade Fra(StrataRow row, StrataLegs legs, TradeBuilder booking)
    {
        if (row.Find("Interpolated Index") is not null)
            throw new UnsupportedException("an interpolated index");
        var index = _names.RateIndex(row.Find("Convention") ?? row.Text("Index"));
        var (start, end) = legs.Span(index, Tenor.FromMonths(index.Floating.Months));
        var ours = new Roll(Adjustment.ModifiedFollowing, index.Calendar);
        var roll = legs.RollOf("Date", ours) ?? (row.Find("Convention") is null ? default : ours);
        (start, end) = (roll.Adjust(start), roll.Adjust(end));
        row.Only("Currency", index.Currency);
        var hasHoliday = ours.Adjust(start) != start || ours.Adjust(end) != end;
        var hasOwnDayCount = row.Find("Day Count") is { } basis && ForeignNames.Basis(basis) != index.Floating.DayCount;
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
