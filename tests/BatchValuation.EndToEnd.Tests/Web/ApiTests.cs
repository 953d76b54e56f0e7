using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace BatchValuation.EndToEnd.Tests.Web;

public sealed class ApiTests : IDisposable
{
    private readonly Desk _desk = new();
    private readonly HttpClient _http = new();

    public void Dispose()
    {
        _http.Dispose();
        _desk.Dispose();
    }

    [Fact]
    public async Task Api_FromImportToSignOff_GivesTheReferencePrices_InPages()
    {
        _desk.Config = Repository.Data("multi-curve/config.json");
        _http.BaseAddress = new Uri(_desk.Start("serve", "--urls", Desk.AnyPort).Ready());
        foreach (var file in Directory.GetFiles(Repository.Data("multi-curve/input")))
        {
            (
                await _http.PostAsync(
                    $"/api/imports?name={Path.GetFileName(file)}",
                    new ByteArrayContent(await File.ReadAllBytesAsync(file))
                )
            ).EnsureSuccessStatusCode();
        }

        var asked = await _http.PostAsJsonAsync("/api/runs", new { date = "2020-01-16" });
        Wait.Until(() => (bool)Get(asked.Headers.Location!.ToString())["is_over"]!, "the run is over");
        (await _http.PostAsJsonAsync("/api/runs/1/sign-off", new { comment = "fine" })).EnsureSuccessStatusCode();

        var expected = Csv.Read(Repository.Data("multi-curve/expected-prices.csv"));
        var pages = Enumerable.Range(1, 3).Select(page => Get($"/api/runs/1/prices?page={page}&page_size=70")).ToList();
        Assert.Equal(
            [(70, 150), (70, 150), (10, 150)],
            pages.Select(page => (page["items"]!.AsArray().Count, (int)page["total"]!))
        );
        Assert.All(expected.Zip(pages.SelectMany(page => page["items"]!.AsArray())), p =>
            Assert.Equal(p.First.Number("npv"), (double)p.Second!["npv"]!, p.First.Number("tolerance"))
        );
        Assert.Equal(
            expected
                .OrderByDescending(row => row.Number("npv"))
                .Select(row => row["trade_id"])
                .Where(id => id.StartsWith("T01", StringComparison.Ordinal))
                .Take(5),
            Get("/api/runs/1/book?search=t01&sort=npv&descending=true&page_size=5")["items"]!
                .AsArray()
                .Select(line => (string?)line!["trade_id"])
        );
        Assert.StartsWith("local", (string?)Get("/api/runs")["items"]![0]!["signed_by"]);
        Assert.Equal(
            _desk.Do("export", "fits", "--run", "1").Output,
            await _http.GetStringAsync("/api/runs/1/fits/download")
        );

        // A swap's and each bond's flows add up to QuantLib's price.
        Assert.All(expected.Where(row => row["trade_id"] is "T0068" or "T0092" or "T0096" or "T0102" or "T0138"), row =>
            Assert.Equal(
                row.Number("npv"),
                Get($"/api/runs/1/trade?trade_id={row["trade_id"]}")["cash_flows"]!
                    .AsArray()
                    .Sum(flow => (double)flow!["present_value"]!),
                row.Number("tolerance")
            )
        );
    }

    [Fact]
    public async Task Api_Errors_AreProblemDetails()
    {
        _http.BaseAddress = new Uri(_desk.Start("serve", "--urls", Desk.AnyPort).Ready());

        await Expect(HttpStatusCode.NotFound, "no run 7", _http.GetAsync("/api/runs/7"));
        await Expect(HttpStatusCode.NotFound, "nothing at this address", _http.GetAsync("/api/nothing"));
        await Expect(HttpStatusCode.BadRequest, "Pages count from 1", _http.GetAsync("/api/runs?page=0"));
        await Expect(HttpStatusCode.BadRequest, "force", _http.PostAsJsonAsync("/api/runs", new { force = "x" }));
        await Expect(HttpStatusCode.BadRequest, "Page", _http.GetAsync("/api/runs?page=x"));
        await Expect(
            HttpStatusCode.BadRequest,
            "must be a date",
            _http.PostAsJsonAsync("/api/runs", new { date = "16/01/2020" })
        );
        await Expect(
            HttpStatusCode.BadRequest,
            "forse",
            _http.PostAsJsonAsync("/api/runs", new { date = "2020-01-16", forse = true })
        );
        await Expect(
            HttpStatusCode.BadRequest,
            "\"x.csv, line 2",
            _http.PostAsync("/api/imports?name=../x.csv", new StringContent("date,index,rate\n2020-01-16,USD-SOFR,abc"))
        );

        static async Task Expect(HttpStatusCode status, string text, Task<HttpResponseMessage> sending)
        {
            using var response = await sending;
            Assert.Equal(
                (status, "application/problem+json"),
                (response.StatusCode, response.Content.Headers.ContentType?.MediaType)
            );
            var problem = await response.Content.ReadAsStringAsync();
            Assert.Contains(text, problem);
            Assert.DoesNotMatch(@"System\.|Nullable|BatchValuation\.", problem);
        }
    }

    private JsonNode Get(string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        using var response = _http.Send(request);
        return JsonNode.Parse(response.EnsureSuccessStatusCode().Content.ReadAsStream())!;
    }
}
