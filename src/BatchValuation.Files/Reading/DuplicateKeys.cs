using System.Runtime.InteropServices;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Reading;

/// <summary>Where a row was read: a table by its number, and a line.</summary>
internal readonly record struct Origin(int Table, int Line);

/// <summary>Finds keys that one import gives twice. To save memory, only a quote's value and a hash are kept.</summary>
internal sealed class DuplicateKeys
{
    private readonly Dictionary<Series, int> _series = [];
    private readonly Dictionary<DateOnly, Dictionary<int, (double Value, int Others, Origin Origin)>> _quotes = [];
    private readonly Dictionary<object, (InputRow Row, Origin Origin)> _others = [];

    /// <summary>Null for a new key.</summary>
    public (Origin First, bool Agrees)? Earlier(InputRow row, Origin origin)
    {
        var keyed = row is KeyWithdrawal withdrawal ? withdrawal.Key with { Withdrawn = true } : row;
        if (KeyOf(keyed) is { } key)
            return _others.TryAdd(key, (row, origin)) ? null : (_others[key].Origin, _others[key].Row == row);

        var (date, series, value, rest) = keyed switch
        {
            CurveQuote q => (
                q.Date,
                new Series(-1 - (int)q.Instrument, q.Curve, q.Tenor),
                q.Rate ?? q.DiscountFactor ?? q.Price ?? 0,
                HashCode.Combine(q.Convexity, q.Against)
            ),
            SwaptionVol q => (
                q.Date,
                new Series(
                    q.Offset is null ? 1 : 2,
                    q.Index,
                    new CurveTerm(q.Expiry, q.Tenor, null),
                    q.Offset ?? q.Strike
                ),
                q.Vol,
                HashCode.Combine(q.VolType, q.Shift, q.Forward, q.Weight)
            ),
            CapVol q => (
                q.Date,
                new Series(3, q.Index, new CurveTerm(null, q.Maturity, null), q.Strike),
                q.Vol,
                HashCode.Combine(q.VolType, q.Shift)
            ),
            Fixing f => (f.Date, new Series(4, f.Index), f.Rate, 0),
            FxRate f => (f.Date, new Series(5, f.Pair), f.Rate, 0),
            _ => throw new ArgumentException($"{row.GetType().Name} has no key.", nameof(row)),
        };
        if (!_series.TryGetValue(series, out var number))
            _series[series] = number = _series.Count;

        var day = CollectionsMarshal.GetValueRefOrAddDefault(_quotes, date, out _) ??= [];
        rest = keyed.Withdrawn ? ~rest : rest;
        return day.TryAdd(number, (value, rest, origin))
            ? null
            : (day[number].Origin, day[number].Value == value && day[number].Others == rest);
    }

    // Null for a quote.
    private static object? KeyOf(InputRow row) =>
        row switch
        {
            Trade trade => (trade.TradeId, trade.ValidFrom),
            TradeEvent e => (e.Date, e.TradeId, e.Event),
            TradeMark mark => (mark.Date, mark.TradeId, mark.Source),
            KeyTermination termination => termination.TradeId,
            _ => null,
        };

    private readonly record struct Series(int Kind, string Name, CurveTerm Term = default, double? Strike = null);
}
