using System.IO.Compression;
using System.Text.Json.Nodes;

namespace BatchValuation.EndToEnd.Tests.Commands;

/// <summary>A controller's commands and routes. The curve is flat at zero, so a bond is worth its notional.</summary>
public sealed class ControllerTests : IDisposable
{
    private const string Curve = "date,curve,instrument,tenor,rate\n2024-03-04,GBP-SONIA,zero,1Y,";
    private const string Bond =
        "trade_id,book,type,index,notional,start,end\nZ,B,zero-bond,GBP-SONIA,1000,2024-01-02,2025-03-04\n";
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task Undo_PutsTheQuoteBack_PriceStoresNothing_AndAllLeaveATrail()
    {
        _desk.Import(Curve + "0");
        _desk.Import(Curve + "0.05");
        var file = _desk.Folder.Write("what-if.csv", Bond);
        Assert.Equal(
            1000 * Math.Exp(-0.05),
            Csv.Parse(_desk.Do("price", file, "--date", "2024-03-04", "--format", "csv").Output)[0].Number("npv"),
            1e-9
        );

        _desk.Do("imports", "undo", Csv.Parse(_desk.Do("imports", "--format", "csv").Output)[0]["import_id"]);
        _desk.Configure("""{ "Schedules": {} }""");
        using var http = new HttpClient { BaseAddress = new Uri(_desk.Start("serve", "--urls", Desk.AnyPort).Ready()) };
        Assert.Equal(1000, await Price());
        (await http.PostAsync("/api/imports/3/undo", null)).EnsureSuccessStatusCode();
        Assert.Equal(1000 * Math.Exp(-0.05), await Price(), 1e-9);

        _desk.Do("run", "--date", "2024-03-04");
        _desk.Do("sign-off", "1", "--comment", "seen");
        Assert.Equal(0, _desk.Db.Scalar<long>("SELECT count(*) FROM market.trades"));
        Assert.Equal(
            ["import", "import", "undo", "undo", "run", "sign-off"],
            _desk.Db.Values<string>("SELECT action FROM report.actions ORDER BY id")
        );
        Assert.EndsWith("seen", _desk.Db.Scalar<string>("SELECT detail FROM report.actions WHERE action = 'sign-off'"));

        async Task<double> Price()
        {
            using var answer = await http.PostAsync("/api/price?date=2024-03-04", new StringContent(Bond));
            return (double)
                JsonNode.Parse(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!["prices"]![0]![
                    "npv"
                ]!;
        }
    }

    [Theory]
    [InlineData("eurofxref.csv", "Date, USD, JPY, \n4 March 2024, 1.0846, 163.22, \n")]
    [InlineData(
        "eurofxref-daily.xml",
        """
            <?xml version="1.0" encoding="UTF-8"?>
            <gesmes:Envelope xmlns:gesmes="http://www.gesmes.org/xml/2002-08-01" xmlns="http://www.ecb.int/vocabulary/2002-08-01/eurofxref">
            <Cube><Cube time='2024-03-04'><Cube currency='USD' rate='1.0846'/><Cube currency='JPY' rate='163.22'/></Cube></Cube>
            </gesmes:Envelope>
            """
    )]
    [InlineData("eurofxref-hist.zip", "Date,USD,JPY,CYP,\n2024-03-04,1.0846,163.22,N/A,\n")]
    public void EcbRates_ImportAsDownloaded(string name, string text)
    {
        var file = _desk.Folder.Write(name, text);
        if (name.EndsWith(".zip", StringComparison.Ordinal))
        {
            using var archive = new ZipArchive(File.Create(file), ZipArchiveMode.Create);
            using var entry = new StreamWriter(archive.CreateEntry("eurofxref-hist.csv").Open());
            entry.Write(text);
        }

        _desk.Do("import", file);

        Assert.Equal(
            ["2024-03-04 EURJPY 163.22", "2024-03-04 EURUSD 1.0846"],
            _desk.Db.Values<string>("SELECT concat_ws(' ', date, pair, rate) FROM market.fx_rates ORDER BY 1")
        );
    }
}
