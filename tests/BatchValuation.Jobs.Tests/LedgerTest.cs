using BatchValuation.Storage.Reports;

namespace BatchValuation.Jobs.Tests;

/// <summary>
/// With rates of zero every discount factor is 1 and every floating coupon is 0, so values can be worked out by hand.
/// </summary>
public abstract class LedgerTest : IDisposable
{
    private protected const string Mon = "2024-05-13";
    private protected const string Tue = "2024-05-14";
    private protected const string Wed = "2024-05-15";
    private protected const string Thu = "2024-05-16";
    private protected const string Fri = "2024-05-17";
    private protected const string Week = $"{Mon} {Tue} {Wed} {Thu} {Fri}";
    private protected const double Cent = 0.005;

    // It receives two whole years at 2%: 40,000.
    private protected const string Swap = $"T,A,swap,{Ledger.Eur},receiver,1000000,0.02,,2025-06-11,2027-06-11";

    // It enters, on Wednesday, one whole year at 2%: 20,000.
    private protected const string Expiring =
        $"T,A,swaption,{Ledger.Eur},receiver,1000000,0.02,{Wed},2025-06-11,2026-06-11";

    private protected const string Bond = $"T,A,zero-bond,{Ledger.Eur},,1000000,,,2024-01-02,2027-06-11";

    private protected Ledger Ledger { get; } = new();

    public void Dispose()
    {
        Ledger.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>What <see cref="Bond"/> is worth on a flat curve.</summary>
    private protected static double BondValue(string date, double rate) =>
        1e6 * Math.Exp(-rate * (new DateOnly(2027, 6, 11).DayNumber - Ledger.Date(date).DayNumber) / 365);

    private protected string Book(string rows, string otherColumns = "") =>
        Ledger.Import($"{Ledger.TradeColumns}{otherColumns}\n{rows}");

    private protected RunReport Report(string date) =>
        Ledger.Db.Database.Use(c => RunReport.Of(c, Ledger.Official(date)));
}
