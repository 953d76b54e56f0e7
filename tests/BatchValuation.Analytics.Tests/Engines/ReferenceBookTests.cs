using BatchValuation.Analytics.Engines.Vanilla;

namespace BatchValuation.Analytics.Tests.Engines;

/// <summary>Whole reference books, from quotes to prices, with no file reader or database in between.</summary>
public class ReferenceBookTests
{
    private static readonly Dictionary<string, IEngine> Engines = new()
    {
        ["sabr"] = new VanillaEngine(new VolSource.SabrSmile()),
        ["atm"] = new VanillaEngine(new VolSource.Atm(VolBasis.Normal)),
        ["quoted"] = new VanillaEngine(new VolSource.Quotes(VolBasis.Normal)),
        ["black"] = new VanillaEngine(new VolSource.Constant(new Vol(VolBasis.Lognormal(0.04), 0.15))),
        ["discounting"] = new DiscountingEngine(),
    };

    [Theory]
    [InlineData("swaptions", 180)]
    [InlineData("multi-curve", 150)]
    public void Price_EveryTrade_IsWithinTolerance(string book, int count)
    {
        var input = Repository.Data($"{book}/input");
        var (euro, dollar) = (
            new Lazy<Market>(() => ReferenceDay.EuroMarket(input)),
            new Lazy<Market>(() => DollarMarket(input))
        );
        var trades = Csv.Read($"{input}/trades.csv").ToDictionary(row => row["trade_id"]);
        var rows = Csv.Read(Repository.Data($"{book}/expected-prices.csv"));
        Assert.Equal(count, rows.Count);
        Assert.All(rows, row =>
        {
            var trade = trades[row["trade_id"]];
            var npv = Engines[row["engine"]]
                .Bind((trade["index"] == Sofr.Name ? dollar : euro).Value)
                .Price(Resolve(trade), 0)
                .Npv;
            Expect.Near(row.Number("npv"), trade["position"] == "short" ? -npv : npv, row.Number("tolerance"), trade);
        });
    }

    private static Market DollarMarket(string input)
    {
        var curve = ReferenceDay.Curve($"{input}/curves.csv", Sofr.Name, null).Curve;
        return WithoutVols(RatesOf(Sofr, curve, curve, ReferenceDay.Fixings($"{input}/fixings.csv", Sofr)));
    }

    private static Product Resolve(CsvRow row)
    {
        var terms = new LegTerms(
            IndexNamed(row["index"]),
            row.Date("start"),
            row.Date("end"),
            row.Number("notional"),
            Optional("notional_step")
        );
        var (strike, spread) = (Optional("strike_pct") / 100, Optional("spread_bp") / 1e4);
        return row["type"] switch
        {
            "swap" => Swap(),
            "swaption" => Swaption.On(
                Swap(),
                row.Date("expiry"),
                settlement: Enum.Parse<Settlement>(row["settlement"].Replace("-", ""), true)
            ),
            "cap" => new CapFloor(terms, OptionType.Call, strike),
            "floor" => new CapFloor(terms, OptionType.Put, strike),
            "zero-bond" => Bond.Zero(terms),
            "fixed-bond" => FixedBond(terms, strike),
            "floating-bond" => FloatingBond(terms, spread),
            var type => throw new InvalidDataException(type),
        };

        double Optional(string column) => row[column].Length == 0 ? 0 : row.Number(column);

        Swap Swap() => new(terms, Enum.Parse<Direction>(row["direction"], true), strike, spread);
    }
}
