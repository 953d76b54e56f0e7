using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Writing;

/// <summary>
/// Writes input rows in our own layouts, a file for each kind, so that <c>import</c> reads them back.
/// </summary>
internal static class InputWriter
{
    private static readonly string TradeHeader = string.Join(',', TradeTerm.All.Select(term => term.Name));

    /// <param name="source">Goes into a <c>source</c> column of every row.</param>
    /// <returns>The files, with their numbers of rows.</returns>
    public static Dictionary<string, long> Write(IEnumerable<InputRow> rows, string folder, string source)
    {
        Directory.CreateDirectory(folder);
        Dictionary<InputKind, (string Path, CsvOutput Output)> files = [];
        try
        {
            foreach (var (kind, header, cells) in rows.Select(Describe))
            {
                if (!files.TryGetValue(kind, out var file))
                {
                    var path = Path.Combine(folder, $"{kind.Name()}.csv");
                    files[kind] = file = (path, new CsvOutput(File.Create(path), leaveOpen: false));
                    file.Output.Write([.. header.Split(','), "source"]);
                }

                file.Output.Write([.. cells, source]);
            }

            return files.Values.ToDictionary(file => file.Path, file => file.Output.Rows - 1);
        }
        finally
        {
            foreach (var (_, output) in files.Values)
                output.Dispose();
        }
    }

    public static (InputKind Kind, string Header, object?[] Cells) Describe(InputRow row) =>
        row switch
        {
            CurveQuote q => (
                InputKind.Curves,
                "date,curve,instrument,tenor,rate,discount_factor",
                [q.Date, q.Curve, q.Instrument, q.Tenor, q.Rate, q.DiscountFactor]
            ),
            SwaptionVol q => (
                InputKind.SwaptionVols,
                "date,index,expiry,tenor,offset,strike,vol_type,vol,shift,forward",
                [q.Date, q.Index, q.Expiry, q.Tenor, q.Offset, q.Strike, q.VolType, q.Vol, q.Shift, q.Forward]
            ),
            CapVol q => (
                InputKind.CapVols,
                "date,index,maturity,strike,vol_type,vol,shift",
                [q.Date, q.Index, q.Maturity, (object?)q.Strike ?? "ATM", q.VolType, q.Vol, q.Shift]
            ),
            FxRate f => (InputKind.FxRates, "date,pair,rate", [f.Date, f.Pair, f.Rate]),
            TradeEvent e => (
                InputKind.Events,
                "date,trade_id,event,notional,amount,payment_date",
                [e.Date, e.TradeId, e.Event, e.Notional, e.Amount, e.PaymentDate]
            ),
            Fixing f => (InputKind.Fixings, "date,index,rate", [f.Date, f.Index, f.Rate]),
            Trade trade => (InputKind.Trades, TradeHeader, [.. TradeTerm.All.Select(term => term.Of(trade))]),
            _ => throw new ArgumentException($"{row.GetType().Name} has no layout.", nameof(row)),
        };
}
