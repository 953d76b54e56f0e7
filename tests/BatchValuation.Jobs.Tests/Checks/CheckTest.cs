using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Jobs.Tests.Checks;

public abstract class CheckTest : LedgerTest
{
    /// <summary>A 1Yx5Y payer swaption as of Monday. At zero rates its annuity is 5.</summary>
    private protected static string Payer(string id, double notional, double strike = 0, string index = Ledger.Eur) =>
        $"{id},A,swaption,{index},payer,{notional},{strike},2025-05-13,2025-05-15,2030-05-15";

    /// <summary>Flat curves and one smile, at 1Yx5Y, whose quotes are evenly spaced around the money.</summary>
    private protected void Smile(string date, double spacing, double[] vols, double rate = 0) =>
        Ledger.Add([
            .. Ledger.Quotes(Ledger.Date(date), rate, vol: null),
            .. vols.Select(
                (vol, i) =>
                    new SwaptionVol(
                        Ledger.Date(date),
                        Ledger.Eur,
                        Tenor.Parse("1Y"),
                        Tenor.Parse("5Y"),
                        (i - (vols.Length / 2)) * spacing,
                        null,
                        VolType.Normal,
                        vol
                    )
            ),
        ]);

    private protected List<WarningLine> Found(string date, string code) =>
        Ledger.Query<WarningLine>(
            "SELECT * FROM report.warnings WHERE run_id = $1 AND code = $2 ORDER BY subject",
            Ledger.Official(date).RunId,
            code
        );

    private protected void Acknowledge(string date, string code) =>
        Ledger.Db.Database.Transact(c =>
            c.Acknowledge(new WarningChoice(Ledger.Official(date).RunId, code, null), "agreed", "test")
        );
}
