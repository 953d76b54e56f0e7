using System.Reflection;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Layouts;

/// <summary>Reads a trade's term from its cell, by the term's type.</summary>
internal static class TermCells
{
    private static readonly Dictionary<Type, CellReader> Readers = new()
    {
        [typeof(string)] = (cells, term, _) => cells.Name(term.Name),
        [typeof(DateOnly)] = (cells, term, _) => cells.Date(term.Name),
        [typeof(double)] = (cells, term, _) =>
            term.Declaration.IsRate ? cells.Rate(term.Name) : cells.Amount(term.Name, InputLimits.Amount),
        [typeof(int)] = (cells, term, _) => cells.Parsed(term.Name, WholeNumber, "a number of business days"),
        [typeof(bool)] = (cells, term, _) => cells.Flag(term.Name),
        [typeof(RateSchedule)] = (cells, term, notation) =>
            cells.Parsed(
                term.Name,
                text => ListOfRates(text, notation),
                "a list in decimals, such as 2027-03-01=0.025 2028-03-01=0.03"
            ),
        [typeof(Tenor)] = (cells, term, _) => cells.Parsed(term.Name, Frequency, "a tenor such as 6M"),
        [typeof(DayCount)] = (cells, term, _) =>
            cells.Parsed(
                term.Name,
                Choices.Find<DayCount>,
                $"one of {string.Join(", ", IndexSettings.DayCounts.Keys)}"
            ),
        [typeof(DateList)] = (cells, term, notation) =>
            cells.Parsed(
                term.Name,
                text => ListOfDates(text, notation),
                "a list of dates such as 2026-02-25 2027-02-25"
            ),
        [typeof(NotionalSchedule)] = (cells, term, notation) =>
            cells.Parsed(
                term.Name,
                text => ListOfNotionals(text, notation),
                "a list such as 2027-03-01=900000 2028-03-01=800000"
            ),
    };

    private static readonly Dictionary<TradeTerm, CellReader> ByTerm = TradeTerm.All.ToDictionary(
        term => term,
        term => Readers.GetValueOrDefault(term.Type) ?? ChoiceReader(term.Type)
    );

    private delegate object? CellReader(RowCells cells, TradeTerm term, Notation notation);

    /// <summary>Null for a cell that is empty or bad.</summary>
    public static object? Read(RowCells cells, TradeTerm term, Notation notation)
    {
        cells.Require(term.Name, unless: !term.Declaration.IsRequired);
        return cells.Text(term.Name) is null ? null : ByTerm[term](cells, term, notation);
    }

    private static CellReader ChoiceReader(Type choices)
    {
        var read = typeof(RowCells).GetMethod(nameof(RowCells.Choice))!.MakeGenericMethod(choices);
        return (cells, term, _) => read.Invoke(cells, BindingFlags.DoNotWrapExceptions, null, [term.Name], null);
    }

    private static int? WholeNumber(string text) =>
        Numbers.Parse(text, Unit.Decimal) is { } number && double.IsInteger(number) ? (int)number : null;

    private static Tenor? Frequency(string text) =>
        Tenors.Parse(
            Header.Normalize(text) switch
            {
                "annual" => "1Y",
                "semiannual" => "6M",
                "quarterly" => "3M",
                "monthly" => "1M",
                _ => text,
            }
        );

    private static DateList? ListOfDates(string text, Notation notation) =>
        Items(text, item => notation.Date(item, out _)) is { } dates ? DateList.Of(dates) : null;

    private static NotionalSchedule? ListOfNotionals(string text, Notation notation)
    {
        return Items(text, Change) is { } changes ? NotionalSchedule.Of(changes) : null;

        NotionalChange? Change(string item) =>
            item.Split('=') is [var from, var to]
            && notation.Date(from, out _) is { } date
            && notation.Amount(to, out _) is { } amount
                ? new NotionalChange(date, amount)
                : null;
    }

    private static RateSchedule? ListOfRates(string text, Notation notation)
    {
        return Items(text, Change) is { } changes ? RateSchedule.Of(changes) : null;

        (DateOnly, double)? Change(string item) =>
            item.Split('=') is [var from, var to]
            && notation.Date(from, out _) is { } date
            && (Numbers.SplitUnit(ref to) ?? Unit.Decimal) is var unit
            && notation.Number(to, unit) is { } rate
                ? (date, rate)
                : null;
    }

    // Null unless there are some, and all can be read.
    private static List<T>? Items<T>(string text, Func<string, T?> parse)
        where T : struct
    {
        var items = text.Split([' ', '|', ';', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        List<T> parsed = [.. items.Select(parse).OfType<T>()];
        return parsed.Count > 0 && parsed.Count == items.Length ? parsed : null;
    }
}
