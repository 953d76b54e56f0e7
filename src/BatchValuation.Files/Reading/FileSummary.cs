using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Reading;

/// <summary>What was read from one table, for the user to check against what they meant.</summary>
internal sealed class FileSummary(int number, string place, InputKind kind, string? layout)
{
    private readonly SortedSet<string> _names = new(StringComparer.Ordinal);
    private readonly SortedSet<DateOnly> _dates = [];
    private readonly Dictionary<string, (double Lowest, double Highest)> _ranges = [];
    private readonly HashSet<Unit> _units = [];
    private (DateOnly? Date, string? Name) _last;

    public int Number => number;

    public string Place => place;

    public InputKind Kind => kind;

    /// <summary>Cells of a grid that hold no quote.</summary>
    public int Missing { get; set; }

    /// <summary>How the values were understood, where there was more than one way.</summary>
    public string? Reading { get; set; }

    public int Rows { get; private set; }

    public IEnumerable<string> Indices =>
        kind is InputKind.SwaptionVols or InputKind.CapVols or InputKind.Fixings or InputKind.Trades ? _names : [];

    public void ReadIn(Unit unit) => _units.Add(unit);

    public bool WasReadIn(Unit unit) => _units.Contains(unit);

    public void Add(InputRow row)
    {
        Rows++;
        switch (row)
        {
            case CurveQuote q:
                Note(
                    q.Date,
                    q.Curve,
                    q.Price is not null ? "prices"
                        : q.Rate is null ? "discount factors"
                        : "rates in %",
                    (100 * q.Rate) ?? q.DiscountFactor ?? q.Price
                );
                break;
            case SwaptionVol q:
                NoteVol(q.Date, q.Index, q.VolType, q.Vol);
                break;
            case CapVol q:
                NoteVol(q.Date, q.Index, q.VolType, q.Vol);
                break;
            case Fixing f:
                Note(f.Date, f.Index, "rates in %", 100 * f.Rate);
                break;
            case Trade t:
                Note(null, t.Index, "strikes in %", 100 * t.Strike);
                Note(null, t.Index, "notionals", t.Notional);
                Note(null, t.Index, "premiums", t.Premium);
                break;
            case TradeEvent e when kind == InputKind.Events:
                Note(e.Date, e.Event.Name(), "amounts", e.Amount);
                break;
            case FxRate f:
                Note(f.Date, f.Pair, "rates", f.Rate);
                break;
            case TradeMark m:
                Note(m.Date, m.Source, "values", m.Npv);
                break;
            case KeyWithdrawal or KeyTermination:
                Reading = "some by their key alone";
                break;
        }
    }

    public override string ToString()
    {
        string[] dates = _dates.Count switch
        {
            0 => [],
            1 => [$"{_dates.Min:O}"],
            _ => [$"{_dates.Count} dates from {_dates.Min:O} to {_dates.Max:O}"],
        };
        var ranges = _ranges.Select(range =>
            $"{range.Key} from {range.Value.Lowest:#,0.#####} to {range.Value.Highest:#,0.#####}"
        );
        string?[] parts =
        [
            $"{Rows:N0} {(Rows == 1 ? "row" : "rows")} of {kind.Name()}{(layout is null ? "" : $" ({layout})")}",
            Missing == 0 ? null : $"{Missing:N0} missing",
            .. dates,
            _names.Count == 0 ? null : string.Join(", ", _names),
            Reading,
            _units.Count == 0 ? null : $"read as {string.Join(" and ", _units.Select(EnumNames.Name))}",
            .. ranges,
        ];
        return $"{place}: {string.Join("; ", parts.OfType<string>())}";
    }

    private void NoteVol(DateOnly date, string index, VolType type, double vol) =>
        Note(
            date,
            index,
            type == VolType.Normal ? "normal vols in bp" : "Black vols in %",
            (type == VolType.Normal ? 1e4 : 100) * vol
        );

    private void Note(DateOnly? date, string name, string measure, double? value)
    {
        if (name != _last.Name)
            _names.Add(name);
        if (date is { } day && day != _last.Date)
            _dates.Add(day);
        _last = (date, name);
        if (value is { } v)
        {
            _ranges[measure] = _ranges.TryGetValue(measure, out var range)
                ? (Math.Min(range.Lowest, v), Math.Max(range.Highest, v))
                : (v, v);
        }
    }
}
