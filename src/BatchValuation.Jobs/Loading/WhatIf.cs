using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Checks;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Jobs.Loading;

/// <summary>Values trades that are not in the book, on a date's current quotes. It stores nothing.</summary>
internal sealed record WhatIf(DateOnly Date, MarketResults Markets, BookResults Book)
{
    /// <exception cref="RefusedException">
    /// The rows are not trades and their events, or the date has no quotes.
    /// </exception>
    public static WhatIf Value(
        NpgsqlConnection connection,
        IReadOnlyList<InputRow> rows,
        DateOnly date,
        ValuationSettings settings,
        int threads
    )
    {
        var bookings = Bookings(rows, date);
        var scope = new FreezeScope(date, Markets: null, WithBook: false, settings)
        {
            FirstFixing = bookings.Min(booking => booking.Trade.Start).AddDays(-14),
        };
        var inputs = FrozenInputs.Take(connection, scope);
        if (!inputs.HasQuotes)
            throw new RefusedException($"There is no market data for {date:O}: import its curves and vols first.");

        var unstored = new Run(0, date, RunStatus.Running, settings.Json, "", "");
        var exercises = new ExerciseCheckLoader(connection, unstored, inputs.Point, settings, remembers: false);
        exercises.Load(bookings.Select(booking => (booking, date)));

        var day = new DayValuation(inputs.Load(connection, date), settings);
        var book = new BookPart(bookings.ConvertAll(booking => BookEntry.Of(booking)), exercises.Checks);
        return new WhatIf(date, day.Markets.Results, day.Price(book, threads));
    }

    /// <summary>Those of the trades, of their engines, and of the curves and smiles of their indices.</summary>
    public List<WarningRow> Warnings()
    {
        var indices = Book.Prices.Select(price => price.Index).ToHashSet();
        var weighed = new WeighedWarnings([.. WeighedWarnings.Unread(Markets.Warnings), .. Book.WarningParts]);
        var ofMarkets = Markets
            .Warnings.Where(warning => warning is not UnweighedWarning)
            .Concat(weighed.Warnings)
            .Where(warning =>
                warning.Code.Kind().About == SubjectKind.Curve || indices.Contains(warning.Subject.Split(' ')[0])
            );
        var ofEngines = Book
            .Engines.Where(engine => indices.Contains(engine.Index))
            .SelectMany(engine => engine.Warnings);
        return [.. Book.Warnings, .. ofEngines, .. ofMarkets];
    }

    /// <summary>As the prices export has them.</summary>
    public Table Prices()
    {
        var columns = Array.FindAll(RowShape<PriceRow>.Columns, column => column.Name != "opening_run_id");
        return new Table("prices", ["date", .. columns.Select(column => column.Name)], Book.Prices.Select(Cells));

        object?[] Cells(PriceRow price) =>
            [
                Date,
                .. columns
                    .Select(column => column.Get(price))
                    .Select(cell => cell is Enum choice ? EnumNames.Spell(choice) : cell),
            ];
    }

    private static List<Booking> Bookings(IReadOnlyList<InputRow> rows, DateOnly date)
    {
        if (rows.Any(row => row is not (Trade or TradeEvent) || row.Withdrawn))
        {
            throw new RefusedException(
                "Only trades and their events can be priced. Quotes and withdrawals must be imported."
            );
        }
        var (trades, events) = (
            rows.OfType<Trade>().ToLookup(trade => trade.TradeId),
            rows.OfType<TradeEvent>().ToLookup(e => e.TradeId)
        );
        if (events.FirstOrDefault(trade => !trades.Contains(trade.Key)) is { } stray)
        {
            throw new RefusedException(
                $"There is an event of trade {stray.Key}, but the files do not hold that trade."
            );
        }
        return [.. trades.OrderBy(trade => trade.Key, StringComparer.Ordinal).Select(BookingOf)];

        Booking BookingOf(IGrouping<string, Trade> versions) =>
            versions.Where(version => !(version.ValidFrom > date)).OrderBy(version => version.ValidFrom).ToArray()
                is [.. var earlier, var current]
                ? new Booking(current)
                {
                    Earlier = earlier,
                    Events = Booking.InOrder(events[versions.Key].Where(e => e.Date <= date)),
                }
                : throw new RefusedException($"Trade {versions.Key} has no version that is valid on {date:O}.");
    }
}
