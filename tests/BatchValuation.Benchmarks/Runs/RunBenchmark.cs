using System.Diagnostics;
using BatchValuation.Benchmarks.Peers;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Benchmarks.Runs;

/// <summary>
/// Whole runs of the installed program, from the command to its exit, with the database on the same machine.
/// </summary>
internal static class RunBenchmark
{
    private const string Date = "2024-03-19";
    private static readonly string[] Forced = ["run", "--date", Date, "--force"];

    public static void Run()
    {
        Console.WriteLine("| Whole run | Measured | Target |\n|---|---|---|");
        var europeans = Europeans();
        using (var million = new Installation())
        {
            million.Generate(Date, Date, "--products", "swaption", "--trades", "1000000");
            var (_, seconds, peak) = million.Do(Forced);
            Row(
                "1,000,000 Europeans",
                $"{seconds:0.0} s, {seconds / europeans:0.0} times the 100,000, in {peak:0} MB",
                "12 times, 1 GB"
            );
        }

        Backfills();
        var (one, two) = (SharedBy(1), SharedBy(2));
        Row(
            "Two one-thread workers against one, on 4,000 Bermudans",
            $"{two:0.0} s against {one:0.0} s: {one / two:0.00} times as fast",
            "1.7 times"
        );
    }

    private static double Europeans()
    {
        using var at = new Installation();
        at.Generate(Date, Date, "--products", "swaption", "--trades", "100000");
        var seconds = Median(at);
        var (peer, floor) = (QuantLibSeconds(at), Floor(at));
        Row(
            "100,000 Europeans with all their risk",
            $"{seconds:0.00} s, 1/{peer / seconds:0.0} of QuantLib's {peer:0.0} s for their prices alone",
            "1/5"
        );
        Row(
            "Against a bare `COPY` of the same rows out and in",
            $"{seconds / floor:0.0} times its {floor:0.00} s",
            "3 times"
        );

        at.Generate(Date, Date, "--products", "swaption", "--trades", "100000", "--bermudans", "1000");
        Row("Adding 1,000 Bermudans, calibrated and with risk", $"{Median(at) - seconds:0.0} s more", "15 s");
        return seconds;
    }

    private static double Median(Installation at) =>
        Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                at.Settle();
                return at.Do(Forced).Seconds;
            })
            .Order()
            .ElementAt(1);

    // QuantLib builds and prices the same book on the same curves, and is handed each trade's vol.
    private static double QuantLibSeconds(Installation at)
    {
        using var connection = at.Database.Open();
        var curves = ResultTable
            .Curves.Load(connection, 1)
            .GroupBy(row => row.Curve)
            .ToDictionary(
                curve => curve.Key,
                curve => new DiscountCurve(
                    curve.Key,
                    DateOnly.Parse(Date),
                    [.. curve.Select(r => r.Pillar)],
                    [.. curve.Select(r => Math.Log(r.DiscountFactor))]
                )
            );
        var trades = connection.Query<PeerTrade>(
            """SELECT expiry, start, "end", strike, notional, normal_vol AS vol, direction FROM report.prices JOIN market.trades USING (trade_id) WHERE run_id = 1"""
        );
        var (answer, seconds) = new QuantLibDriver(
            new PeerInputs(curves["EUR-ESTR"], curves[Euribor.Name], curves[Euribor.Name], trades)
        ).Run("book", timed: false);
        PeerBenchmark.Agree(
            "the book",
            connection.Scalar<double>("SELECT sum(abs(npv)) FROM report.prices WHERE run_id = 1"),
            answer,
            1e-9 * answer
        );
        return seconds;
    }

    // The rows pass as bytes, on one connection, into a table with the same index.
    private static double Floor(Installation at)
    {
        using var connection = at.Database.Open();
        var results = Out("SELECT * FROM valuation.prices WHERE run_id = 1");
        connection.Execute("CREATE TABLE floor_prices (LIKE valuation.prices INCLUDING ALL)");
        at.Settle();

        var clock = Stopwatch.StartNew();
        Out("SELECT * FROM market.trades");
        using (var copy = connection.BeginRawBinaryCopy("COPY floor_prices FROM STDIN (FORMAT BINARY)"))
            results.WriteTo(copy);

        return clock.Elapsed.TotalSeconds;

        MemoryStream Out(string query)
        {
            using var copy = connection.BeginRawBinaryCopy($"COPY ({query}) TO STDOUT (FORMAT BINARY)");
            var bytes = new MemoryStream();
            copy.CopyTo(bytes);
            return bytes;
        }
    }

    private static void Backfills()
    {
        using (var year = new Installation())
        {
            year.Generate("2023-01-02", "2023-12-21", "--cube", "full", "--trades", "0");
            var seconds = year.Do("backfill", "--from", "2023-01-02", "--to", "2023-12-21").Seconds;
            Row(
                $"A backfill of {year.Scalar<long>("SELECT count(*) FROM report.runs")} days of a 17x14x11 cube, with "
                    + "caps",
                $"{seconds:0.0} s",
                "30 s"
            );
        }

        // The first days are left out, as they also pay for the JIT. A stretch is long, so that one checkpoint does not
        // decide it.
        using var decade = new Installation();
        decade.Generate("2014-01-02", "2023-10-09", "--trades", "20", "--products", "swap,swaption");
        decade.Do("backfill", "--from", "2014-01-02", "--to", "2023-10-09");
        var (days, early, late) = (decade.Scalar<long>("SELECT count(*) FROM report.runs"), PerDay(100), PerDay(2200));
        Row(
            $"A day at the end of a backfill of {days:N0}, against one at its start",
            $"{1e3 * late:0} ms against {1e3 * early:0} ms",
            "The same"
        );

        double PerDay(int from) =>
            decade.Scalar<double>(
                "SELECT extract(epoch FROM max(finished_at) - min(finished_at))::float8 / 300 FROM report.runs "
                    + $"WHERE run_id BETWEEN {from} AND {from + 300}"
            );
    }

    private static double SharedBy(int workers)
    {
        using var at = new Installation { Settings = """{ "Worker": { "Threads": 1, "ChunkSize": 100 } }""" };
        at.Generate(Date, Date, "--trades", "0", "--bermudans", "4000");
        for (var i = 0; i < workers; i++)
            at.Start("worker");

        // The first run warms the workers.
        return Enumerable
            .Range(1, 2)
            .Select(run =>
            {
                at.Do("backfill", "--from", Date, "--to", Date, "--force", "--no-wait");
                double? seconds;
                while (
                    (
                        seconds = at.Scalar<double?>(
                            "SELECT extract(epoch FROM finished_at - created_at)::float8 FROM report.runs "
                                + $"WHERE run_id = {run}"
                        )
                    )
                        is null
                )
                {
                    Thread.Sleep(500);
                }
                return seconds.Value;
            })
            .ToList()[^1];
    }

    public static void Row(string title, string measured, string target) =>
        Console.WriteLine($"| {title} | {measured} | {target} |");
}
