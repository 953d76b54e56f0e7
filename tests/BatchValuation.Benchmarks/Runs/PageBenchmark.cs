using System.Diagnostics;

namespace BatchValuation.Benchmarks.Runs;

/// <summary>Every page, on a database with 250 days of history whose last two days have 100,000 trades.</summary>
internal static class PageBenchmark
{
    private const string Node = "index=EUR-EURIBOR-6M&expiry=5Y&tenor=10Y";

    public static void Run()
    {
        using var at = new Installation { Settings = """{ "Schedules": {} }""" };
        at.Generate("2023-01-02", "2023-12-21", "--cube", "full", "--trades", "20");
        at.Do("backfill", "--from", "2023-01-02", "--to", "2023-12-19");
        at.Generate("2023-12-20", "2023-12-21", "--cube", "full", "--trades", "100000");
        at.Do("backfill", "--from", "2023-12-20", "--to", "2023-12-21");

        using var http = new HttpClient
        {
            BaseAddress = new Uri(at.Start("serve", "--urls", "http://127.0.0.1:0").Split(' ', ',')[1]),
        };
        var id = at.Scalar<long>("SELECT max(run_id) FROM report.runs");
        string[] pages =
        [
            "/",
            "/runs",
            "/runs/ID",
            "/runs/ID/book",
            "/runs/ID/book?search=0099",
            "/runs/ID/book?sort=npv&descending=true",
            "/runs/ID/book?sort=profit&page=1000",
            "/runs/ID/trade?trade_id=SYN-EUR-0000007",
            "/runs/ID/cube",
            $"/runs/ID/smile?{Node}",
            "/runs/ID/curves",
            "/runs/ID/warnings",
            $"/runs/ID/compare?with={id - 1}",
            $"/history?{Node}",
            "/history/books",
            "/data",
            "/runs/ID/changes",
            "/runs/ID/var",
            "/actions",
        ];
        Console.WriteLine("| Page | First time, ms | Median of the next nine, ms |\n|---|---|---|");
        foreach (var page in pages)
        {
            var times = Enumerable
                .Range(0, 10)
                .Select(_ => Milliseconds(page.Replace("ID", $"{id}", StringComparison.Ordinal)))
                .ToList();
            Console.WriteLine(
                $"| `{page.Replace($"?{Node}", "", StringComparison.Ordinal)}` | {times[0]:0} | {times.Skip(1).Order().ElementAt(4):0} |"
            );
        }

        double Milliseconds(string path)
        {
            var clock = Stopwatch.StartNew();
            using var request = new HttpRequestMessage(HttpMethod.Get, path);
            using var response = http.Send(request).EnsureSuccessStatusCode();
            return clock.Elapsed.TotalMilliseconds;
        }
    }
}
