using BatchValuation.Jobs.Runs;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Tests.Runs;

public class ReplayTests : LedgerTest
{
    // The swap's notional is a million, so rounding ends at 0.001.
    private static readonly (string Table, string Change, double Rounding, string Field)[] Falsifications =
    [
        ("prices", "npv = npv + $1", 1e-3, "prices.npv"),
        ("prices", "forward = forward + $1", 1e-9, "prices.forward"),
        ("prices", "bucket_amounts[1] = bucket_amounts[1] + $1", 1e-3, "risk_buckets.amounts"),
        ("prices", "pnl_unexplained = pnl_unexplained + $1", 1e-3, "pnl.unexplained"),
        ("totals", "profit = profit + $1", 1e-3, "totals.profit"),
        ("market_pnl", "pnl = pnl + $1", 1e-3, "market_pnl.pnl"),
        ("var", "var = var + $1", 1e-3, "var.var"),
        ("curves", "discount_factor = discount_factor + $1", 1e-9, "curves.discount_factor"),
        ("calibrations", "rmse_bp = rmse_bp + $1", 1e-5, "calibrations.rmse_bp"),
    ];

    [Fact]
    public void Replay_IsExactUnderItsOwnVersion_AndAcceptsOnlyRoundingUnderAnother()
    {
        Ledger.Configure("""{ "Var": { "Days": 2 } }""");
        Ledger.Market(Mon, 0.02);
        Ledger.Market(Tue, 0.021);
        Book(Swap);
        var run = Ledger.Run($"{Mon} {Tue}");
        Ledger.AssertReplays();

        Assert.All(Falsifications, falsified =>
        {
            var (table, change, rounding, field) = falsified;
            Assert.Equal([field], Replayed(0.9, isOwnVersion: true).Fields);
            Assert.Equal([field], Replayed(1.1, isOwnVersion: false).Fields);

            var rounded = Replayed(0.9, isOwnVersion: false);
            Assert.Empty(rounded.Fields);
            Assert.True(rounded.Accepted > 0);

            (string[] Fields, int? Accepted) Replayed(double share, bool isOwnVersion)
            {
                using var connection = Ledger.Db.Database.Open();
                using var undone = connection.BeginTransaction();
                connection.Execute($"UPDATE valuation.{table} SET {change} WHERE run_id = {run}", share * rounding);
                var stored = connection.PublishedRun(run);
                var replay = new Replay(connection, isOwnVersion ? stored : stored with { Version = "another" });

                var fields = replay.Differences(threads: 1).Select(found => $"{found.Table}.{found.Field}");
                return ([.. fields.Distinct()], replay.Rounding?.Count);
            }
        });
    }
}
