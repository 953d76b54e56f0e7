using System.Collections.Concurrent;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests;

/// <summary>A market, a book and settings, to be run in full again and again on bumped quotes.</summary>
internal sealed record Case(MarketData Data, List<Trade> Trades, string Settings)
{
    private const double Bump = 1e-6;

    // Hundreds of reruns share one text.
    private static readonly ConcurrentDictionary<string, ValuationSettings> ParsedSettings = new();

    public static Case Reference(string name)
    {
        var settings = File.ReadAllText(Repository.Data($"{name}/config.json"));
        var rows = new InputReader(
            [Repository.Data($"{name}/input")],
            new ImportOptions(ValuationSettings.OverDefaults(settings))
        )
            .Read()
            .ToList();
        return new Case(
            MarketData.From(rows.OfType<CurveQuote>().First().Date, rows),
            [.. rows.OfType<Trade>()],
            settings
        );
    }

    public DayValuation Day() =>
        new(Data, ParsedSettings.GetOrAdd(Settings, json => ValuationSettings.OverDefaults(json)));

    public Dictionary<string, PriceRow> Prices() =>
        Day().Price(Trades).Prices.Where(p => p.Primary).ToDictionary(p => p.TradeId);

    /// <summary>
    /// Holds each trade's DV01, total and bucket, against central differences of full reruns, to 0.1% or 0.1.
    /// </summary>
    public void AssertDv01(Func<CurveQuote, bool>? only = null)
    {
        var stored = Stored();
        foreach (var quote in Data.Curves.Where(only ?? (_ => true)))
        {
            Compare(
                by => Shift(q => q == quote, by),
                id => stored.Bucket(id, RiskMeasure.Dv01, quote.Curve, quote.Tenor.ToString()),
                $"{quote.Curve} {quote.Tenor}"
            );
        }
        Compare(by => Shift(_ => true, by), id => stored.Prices[id].Dv01!.Value, "dv01");

        MarketData Shift(Func<CurveQuote, bool> which, double by) =>
            Data with
            {
                Curves =
                [
                    .. Data.Curves.Select(q =>
                        which(q) ? q with { Rate = q.Rate + by, Price = q.Price - (100 * by) } : q
                    ),
                ],
            };
    }

    /// <summary>The same for vega.</summary>
    /// <param name="perAtmVol">How far each swaption quote moves with its node's ATM vol; by as much if null.</param>
    public void AssertVega(Func<SwaptionVol, double>? perAtmVol = null, Func<SwaptionVol, bool>? only = null)
    {
        var stored = Stored();
        foreach (
            var (index, expiry, tenor) in Data
                .SwaptionVols.Where(only ?? (_ => true))
                .Select(q => (q.Index, q.Expiry, q.Tenor))
                .Distinct()
        )
        {
            Compare(
                by => Shift(q => (q.Index, q.Expiry, q.Tenor) == (index, expiry, tenor), _ => false, by),
                id => stored.Bucket(id, RiskMeasure.Vega, index, $"{expiry}x{tenor}"),
                $"{expiry}x{tenor}"
            );
        }
        foreach (var (index, maturity) in Data.CapVols.Select(q => (q.Index, q.Maturity)).Distinct())
        {
            Compare(
                by => Shift(_ => false, q => (q.Index, q.Maturity) == (index, maturity), by),
                id => stored.Bucket(id, RiskMeasure.Vega, index, $"{maturity}"),
                $"cap {maturity}"
            );
        }
        Compare(
            by => Shift(_ => true, _ => true, by),
            id =>
                stored.Prices[id].Vega!.Value - stored.Bucket(id, RiskMeasure.Vega, stored.Prices[id].Index, "engine"),
            "vega"
        );

        MarketData Shift(Func<SwaptionVol, bool> swaptions, Func<CapVol, bool> caps, double by) =>
            Data with
            {
                SwaptionVols =
                [
                    .. Data.SwaptionVols.Select(q =>
                        swaptions(q) ? q with { Vol = q.Vol + (by * (perAtmVol?.Invoke(q) ?? 1)) } : q
                    ),
                ],
                CapVols = [.. Data.CapVols.Select(q => caps(q) ? q with { Vol = q.Vol + by } : q)],
            };
    }

    /// <summary>
    /// Vega holds rho and nu, which a refit does only if the quotes lie on the smile and move along it. So this puts
    /// them on their fitted normal SABR smiles, and says how each moves with its ATM vol.
    /// </summary>
    public (Case Case, Func<SwaptionVol, double> PerAtmVol) OnItsSmiles()
    {
        var fits = Day()
            .Markets.Results.Calibrations.Where(c => c.Kind == SmileKind.Swaption)
            .ToDictionary(c => (c.Index, c.Expiry, c.Tenor));
        return (
            this with
            {
                Data = Data with { SwaptionVols = [.. Data.SwaptionVols.Select(q => q with { Vol = Model(q, 1) })] },
            },
            q =>
                (Model(q, 1.0001) - Model(q, 0.9999))
                / (Model(q with { Offset = 0 }, 1.0001) - Model(q with { Offset = 0 }, 0.9999))
        );

        double Model(SwaptionVol quote, double scale)
        {
            var fit = fits[(quote.Index, quote.Expiry, quote.Tenor)];
            return Sabr.Vol(
                SabrFormula.Normal,
                new(scale * fit.Alpha!.Value, 0, fit.Rho!.Value, fit.Nu!.Value),
                0,
                quote.Offset!.Value,
                fit.ExpiryYears!.Value
            );
        }
    }

    public StoredRisk Stored()
    {
        var day = Day();
        var (book, factors) = (day.Price(Trades), day.MarketResults(hasBook: true).RiskFactors);
        Assert.DoesNotContain(book.Warnings, w => w.Code.Name() == "risk-failed");
        Assert.All(book.Prices, p => Assert.True(p.Status != PriceStatus.Failed, p.Message));
        return new StoredRisk(
            book.Prices.Where(p => p.Primary).ToDictionary(p => p.TradeId),
            book.Buckets.ToDictionary(
                b => b.TradeId,
                b => b.Numbers.Zip(b.Amounts, (n, amount) => (factors[n], amount)).ToList()
            )
        );
    }

    private void Compare(Func<double, MarketData> bumped, Func<string, double> stored, string what)
    {
        var (up, down) = (Npvs(bumped(Bump)), Npvs(bumped(-Bump)));
        foreach (var (i, trade) in Trades.Index())
        {
            var (expected, actual) = ((up[i] - down[i]) / (2 * Bump) * 1e-4, stored(trade.TradeId));
            Assert.True(
                Math.Abs(actual - expected) <= Math.Max(1e-3 * Math.Abs(expected), 0.1),
                $"{trade.TradeId}, {what}: {actual}, but reruns give {expected}"
            );
        }
    }

    private List<double> Npvs(MarketData data)
    {
        // A premium is no part of the product, so it takes a whole run.
        if (Trades.Exists(trade => trade.Premium is not null))
            return [.. (this with { Data = data }).Prices().Values.Select(price => price.Npv!.Value)];
        var pricers = (this with { Data = data }).Day().Pricers;
        return Trades.ConvertAll(trade => pricers.Npv(trade, pricers.Resolve(trade)));
    }
}

internal sealed record StoredRisk(
    Dictionary<string, PriceRow> Prices,
    Dictionary<string, List<(RiskFactorRow Of, double Amount)>> Buckets
)
{
    public double Bucket(string tradeId, RiskMeasure measure, string factor, string bucket) =>
        Buckets
            .GetValueOrDefault(tradeId, [])
            .Where(b => (b.Of.Measure, b.Of.Factor, b.Of.Bucket) == (measure, factor, bucket))
            .Sum(b => b.Amount);
}
