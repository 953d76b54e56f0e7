using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Writing;

/// <summary>Writes input rows in our own layouts, a file for each kind, so that <c>import</c> reads them back.</summary>
internal static class InputWriter
{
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

    public static (InputKind Kind, string Header, object?[] Cells) Describe(InputRow row) => row switch
    {
        CurveQuote q => (InputKind.Curves, "date,curve,instrument,tenor,rate,discount_factor", [q.Date, q.Curve, q.Instrument, q.Tenor, q.Rate, q.DiscountFactor]),
        SwaptionVol q => (InputKind.SwaptionVols, "date,index,expiry,tenor,offset,strike,vol_type,vol,shift,forward",
            [q.Date, q.Index, q.Expiry, q.Tenor, q.Offset, q.Strike, q.VolType, q.Vol, q.Shift, q.Forward]),
        CapVol q => (InputKind.CapVols, "date,index,maturity,strike,vol_type,vol,shift", [q.Date, q.Index, q.Maturity, (object?)q.Strike ?? "ATM", q.VolType, q.Vol, q.Shift]),
        Fixing f => (InputKind.Fixings, "date,index,rate", [f.Date, f.Index, f.Rate]),
        Trade t => (InputKind.Trades,
            "trade_id,book,type,index,position,direction,notional,strike,expiry,start,end,settlement,exercise,notional_step,spread,trade_date,terminated_on,engine,"
                + "fixed_tenor,fixed_day_count,fixed_dates,fixed_payments,floating_tenor,floating_day_count,floating_dates,floating_payments,"
                + "payment_lag,notionals,exercise_dates",
            [
                t.TradeId, t.Book, t.Type, t.Index, t.Position, t.Direction, t.Notional, t.Strike, t.Expiry, t.Start, t.End, t.Settlement, t.Exercise,
                t.NotionalStep, t.Spread, t.TradeDate, t.TerminatedOn, t.Engine, t.FixedTenor, t.FixedDayCount, t.FixedDates, t.FixedPayments,
                t.FloatingTenor, t.FloatingDayCount, t.FloatingDates, t.FloatingPayments, t.PaymentLag, t.Notionals, t.ExerciseDates,
            ]),
        _ => throw new ArgumentException($"{row.GetType().Name} has no layout.", nameof(row)),
    };
}
