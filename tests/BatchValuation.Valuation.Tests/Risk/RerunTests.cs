using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Risk;

/// <summary>Every bucket against central differences of full reruns on bumped quotes.</summary>
public class RerunTests
{
    private const string Engines = """
        "Engines": {
          "black-atm": { "Model": "black", "Vol": "atm", "Shift": 0.03 }, "black-quotes": { "Model": "black", "Vol": "quotes", "Shift": 0.03 },
          "hw-fixed": { "Model": "hull-white", "MeanReversion": 0.05, "Sigma": 0.008 }, "hw-free": { "Model": "hull-white" },
          "vasicek": { "Model": "vasicek", "MeanReversion": 0.05 } }
        """;

    [Theory]
    [InlineData("swaptions")]
    [InlineData("multi-curve")]
    public void Dv01_ReferenceBook_AgreesWithReruns(string name) => Case.Reference(name).AssertDv01();

    [Theory]
    [InlineData("swaptions")]
    [InlineData("multi-curve")]
    public void Vega_ReferenceBook_AgreesWithReruns(string name)
    {
        var reference = Case.Reference(name);
        var (onSmiles, perAtmVol) = reference.OnItsSmiles();

        (reference with { Trades = reference.Trades.FindAll(t => t.Engine != "sabr") }).AssertVega();
        (onSmiles with { Trades = reference.Trades.FindAll(t => t.Engine == "sabr") }).AssertVega(perAtmVol);
    }

    // Under these the curves move the fitted smiles too.
    [Theory]
    [InlineData("""{ "Formula": "hagan", "Beta": 0.5, "Shift": 0.03 }""", false)]
    [InlineData("""{ "Formula": "obloj", "Beta": 1, "Shift": 0.02, "Method": "free" }""", false)]
    [InlineData("""{ "Formula": "normal", "Beta": 0.6, "Shift": 0.02 }""", false)]
    [InlineData("""{ "Method": "free" }""", true)]
    public void Dv01_AnyFormulaAndVanillaEngine_AgreesWithReruns(string sabr, bool absoluteStrikes)
    {
        var synthetic = Synthetic("EUR-EURIBOR-6M", sabr, ["sabr", "atm", "quoted", "black-atm", "black-quotes"], 90);
        var vols = synthetic
            .Data.SwaptionVols.Where(q => q.Expiry.Months != 36 || q.Offset == 0)
            .Select(q =>
                absoluteStrikes && q.Expiry.Months != 36 ? q with { Offset = null, Strike = 0.027 + q.Offset } : q
            );

        (synthetic with { Data = synthetic.Data with { SwaptionVols = [.. vols] } }).AssertDv01(only: q =>
            q.Tenor.Length.Years is < 1 or 2 or 5 or 10 or 20
        );
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M")]
    [InlineData("USD-SOFR")]
    public void Risk_CapsUnderEveryVanillaEngine_AgreesWithReruns(string index)
    {
        var caps = Synthetic(
            index,
            "{}",
            ["sabr", "atm", "quoted", "black-atm", "black-quotes"],
            20,
            SyntheticProduct.Cap,
            SyntheticProduct.Floor
        );
        caps = caps with { Data = caps.Data with { SwaptionVols = [] } };

        caps.AssertDv01(only: q => q.Tenor.Length.Years is < 1 or 2 or 5 or 10);
        (caps with { Trades = caps.Trades.FindAll(t => t.Engine != "black-atm") }).AssertVega();
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M", "hw")]
    [InlineData("USD-SOFR", "hw")]
    [InlineData("EUR-EURIBOR-6M", "hw-fixed")]
    public void Risk_Bermudans_AgreesWithRerunsThatRecalibrate(string index, string engine)
    {
        var (book, perAtmVol) = Synthetic(
                index,
                "{}",
                [engine],
                8,
                SyntheticProduct.Bermudan,
                SyntheticProduct.CancellableSwap
            )
            .OnItsSmiles();
        book = book with { Data = book.Data with { CapVols = [] } };

        book.AssertDv01();
        book.AssertVega(perAtmVol, only: q => q.Expiry.Years is >= 1 and <= 10);
    }

    [Theory]
    [InlineData("hw")]
    [InlineData("hw-free")]
    [InlineData("vasicek")]
    public void Risk_ConstantsFittedToTheMarket_AgreesWithRerunsThatRefitThem(string engine)
    {
        var book = Synthetic(
            "EUR-EURIBOR-6M",
            "{}",
            [engine],
            8,
            SyntheticProduct.Swaption,
            SyntheticProduct.Cap,
            SyntheticProduct.Bermudan,
            SyntheticProduct.Swap
        );
        var matrix = book.Data.SwaptionVols.Where(q =>
            q.Offset == 0 && q.Expiry.Years is 1 or 5 or 10 && q.Tenor.Years is 2 or 10
        );
        book = book with
        {
            Data = book.Data with { CapVols = [], SwaptionVols = [.. matrix] },
            Trades = book.Trades.ConvertAll(t => t with { Settlement = Settlement.Physical }),
        };

        book.AssertDv01(only: q => q.Tenor.Length.Years is 2 or 10);
        book.AssertVega();
    }

    // Options take the engines in turn. Spreads, steps and cash settlement are mixed in.
    private static Case Synthetic(
        string index,
        string sabr,
        string[] engines,
        int count,
        params SyntheticProduct[] products
    )
    {
        var (date, settings) = (
            new DateOnly(2024, 3, 14),
            $$"""{ "Markets": { "{{index}}": { "Sabr": {{sabr}} } }, {{Engines}} }"""
        );
        var rows = new Generator(ValuationSettings.OverDefaults(settings).Market(index), date, date, 4)
        {
            Trades = count,
            Products = products,
        }
            .Rows()
            .ToList();
        var trades = rows.OfType<Trade>()
            .Select(
                (t, i) =>
                    t.Type is TradeType.Fra or TradeType.ZeroBond or TradeType.FixedBond
                        ? t
                        : t with
                        {
                            Engine = engines[i % engines.Length],
                            Spread = i % 3 == 0 ? 0.002 : 0,
                            NotionalStep = i % 4 == 0 ? -t.Notional / 40 : 0,
                            Settlement =
                                t is { Type: TradeType.Swaption, Exercise: ExerciseStyle.European } && i % 2 == 0
                                    ? Settlement.CashParYield
                                    : t.Settlement,
                        }
            );
        return new Case(MarketData.From(date, rows), [.. trades], settings);
    }
}
