using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Tests.Volatility;

namespace BatchValuation.Analytics.Tests.Smiles;

[Trait("Uses", "Vectors")]
public class SmileFitTests
{
    private static readonly double[] Offsets = [-0.02, -0.01, -0.005, -0.0025, 0, 0.0025, 0.005, 0.01, 0.02];
    private static readonly Tenor FiveYears = Tenor.Parse("5Y");

    // With the normal formula and beta 0 only the offsets matter, so any forward will do.
    private static readonly Smile[] Icap = ReferenceDay.Smiles(
        Repository.Data("swaptions/input/swaption-vols.csv"),
        (_, _) => 0
    );

    [Fact]
    public void Of_ReferenceSmiles_ReachTheListedRmse()
    {
        var rows = Csv.Read(Repository.Data("swaptions/expected-calibrations.csv"));
        Assert.Equal(84, rows.Count);
        Assert.All(rows, row =>
        {
            var smile = Icap.Single(s =>
                s.Expiry == Tenor.Parse(row["expiry"]) && s.Tenor == Tenor.Parse(row["tenor"])
            );
            var fit = SmileFit.Of(smile, NormalSabr);
            Expect.Near(row.Number("expiry_years"), smile.ExpiryYears, 1e-8);
            Assert.InRange(RmseBp(fit), 0, row.Number("rmse_bp") + 1e-6);
            Expect.Relative(smile.AtmVol!.Value.Value, fit.AtmNormalVol!.Value, 1e-14);
            Expect.Near(row.Number("rho"), fit.Parameters!.Value.Rho, 1e-5);
            Expect.Near(row.Number("nu"), fit.Parameters!.Value.Nu, 1e-5);
        });
    }

    [Fact]
    public void Of_IvarssonsSmiles_MatchOrBeatThePrintedFits()
    {
        var shifted = Csv.Read(Repository.Data("eur-2020-shifted-vols.csv"));
        var rows = Published("Ivarsson");
        Assert.Equal(36, rows.Count);
        Assert.All(rows, row =>
        {
            var smile = Icap.Single(s => s.Expiry == Tenor.Parse(row["expiry"]) && s.Tenor == FiveYears);
            if (row["formula"] != "normal")
            {
                var quotes = shifted.FindAll(q => q["expiry"] == row["expiry"]);
                var forward = quotes[0].Number("forward");
                smile = Smile.From(
                    smile.Expiry,
                    smile.Tenor,
                    smile.ExpiryYears,
                    forward,
                    quotes.Select(q => new SmileQuote(
                        forward + (q.Number("offset_bp") / 1e4),
                        new Vol(VolBasis.Lognormal(0.03), q.Number("vol_pct") / 100)
                    ))
                );
            }

            var fit = SmileFit.Of(smile, Settings(row, SabrMethod.Free));
            var printed = new SabrParameters(
                row.Number("alpha"),
                row.Number("beta"),
                row.Number("rho"),
                row.Number("nu"),
                row.Number("shift")
            );
            Assert.InRange(RmseBp(fit), 0, RmseBp(fit.With(printed)));

            // The cube solves for the smallest alpha, so a fit on another root would be priced on another smile.
            var priced = new SabrCube("test", fit.Settings, [fit]).Parameters(
                new OptionPoint(smile.ExpiryYears, 5, smile.Forward, 0)
            );
            Expect.Relative(fit.Parameters!.Value.Alpha, priced.Alpha, 1e-12);
        });
    }

    [Fact]
    public void Of_TranAndWeigardhsSmiles_GiveThePrintedParameters()
    {
        var (vols, today) = (Csv.Read(Repository.Data("sek-2013-09-02/swaption-vols.csv")), Day("2013-09-02"));
        var rows = Published("Tran");
        Assert.Equal(3, rows.Count);
        Assert.All(rows, row =>
        {
            var quotes = vols.FindAll(q => q["expiry"] == row["expiry"] && q["tenor"] == row["tenor"]);
            var expiry = Tenor.Parse(row["expiry"]);
            var smile = Smile.From(
                expiry,
                Tenor.Parse(row["tenor"]),
                today.YearsTo(Calendars.Stockholm.ModifiedFollowing(expiry.After(today))),
                quotes[0].Number("forward_pct") / 100,
                quotes.Select(q => new SmileQuote(
                    q.Number("strike_pct") / 100,
                    new Vol(VolBasis.Lognormal(0), q.Number("vol_pct") / 100)
                ))
            );
            var fitted = SmileFit.Of(smile, Settings(row, SabrMethod.PinAtm)).Parameters!.Value;
            Expect.Near(row.Number("alpha"), fitted.Alpha, 1e-3);
            Expect.Near(row.Number("rho"), fitted.Rho, 1e-3);
            Expect.Near(row.Number("nu"), fitted.Nu, 1e-3);
        });
    }

    [Theory]
    [MemberData(nameof(SabrStrikeTests.Formulas), MemberType = typeof(SabrStrikeTests))]
    public void Of_ExactSmile_RecoversItsParameters(SabrFormula formula, double beta)
    {
        var random = new Random(8);
        for (var i = 0; i < 400; i++)
        {
            var settings = new SabrSettings(formula, i % 2 == 0 ? SabrMethod.Free : SabrMethod.PinAtm, beta, 0.03);
            var (forward, expiry) = (random.Between(-0.005, 0.05), random.LogBetween(0.08, 30));
            var alpha = random.Between(0.002, 0.008) / Math.Pow(forward + 0.03, beta);
            var made = new SabrParameters(
                alpha,
                beta,
                random.Between(-0.9, 0.9),
                random.Between(0.1, 1.1) / Math.Sqrt(expiry),
                0.03
            );
            var smile = Smile.From(
                FiveYears,
                FiveYears,
                expiry,
                forward,
                Offsets.Select(offset => new SmileQuote(
                    forward + offset,
                    new Vol(settings.Basis, Sabr.Vol(formula, made, forward, forward + offset, expiry))
                ))
            );

            var found = SmileFit.Of(smile, settings).Parameters!.Value;
            var subject = (settings.Method, forward, expiry, made, found);
            Expect.Relative(made.Alpha, found.Alpha, 1e-8, subject);
            Expect.Near(made.Rho, found.Rho, 1e-8, subject);
            Expect.Relative(made.Nu, found.Nu, 1e-8, subject);
        }
    }

    [Fact]
    public void Of_QuotesOfAnotherType_AreConvertedThroughPrices()
    {
        var made = new SabrParameters(0.006, 0, -0.3, 0.4);
        var smile = Smile.From(
            FiveYears,
            FiveYears,
            5,
            0.01,
            Offsets
                .Select(offset => 0.01 + offset)
                .Select(strike =>
                {
                    var price = Bachelier.Price(
                        OptionType.Call,
                        0.01,
                        strike,
                        5,
                        Sabr.Vol(SabrFormula.Normal, made, 0.01, strike, 5)
                    );
                    return new SmileQuote(
                        strike,
                        new Vol(
                            VolBasis.Lognormal(0.03),
                            Black.ImpliedVol(OptionType.Call, 0.01, strike, 5, price, 0.03)
                        )
                    );
                })
        );
        var found = SmileFit.Of(smile, NormalSabr).Parameters!.Value;
        Expect.Relative(made.Alpha, found.Alpha, 1e-9);
        Expect.Near(made.Rho, found.Rho, 1e-9);
        Expect.Near(made.Nu, found.Nu, 1e-9);
    }

    [Fact]
    public void Of_FlatSmile_HasNoVolOfVol()
    {
        var fit = SmileFit.Of(Flat(Offsets), NormalSabr);
        Expect.Near(0, fit.Parameters!.Value.Nu, 1e-5);
        Expect.Near(0, RmseBp(fit), 1e-8);
    }

    [Fact]
    public void Of_NoAtmQuote_FitsFreelyAndSaysSo()
    {
        var fit = SmileFit.Of(Flat([-0.01, 0.005, 0.01]), NormalSabr);
        Assert.Equal(
            (FitStatus.Fitted, SabrMethod.Free, WarningCode.NoAtmQuote),
            (fit.Status, fit.Settings.Method, fit.Notices.Single().Code)
        );
    }

    [Fact]
    public void Of_StrikeBelowTheShift_FailsWithTheCause()
    {
        var fit = SmileFit.Of(Flat(Offsets), new SabrSettings(SabrFormula.Hagan, SabrMethod.PinAtm, 0.5, 0.005));
        Assert.Equal((FitStatus.Failed, 0.005), (fit.Status, fit.AtmNormalVol));
        Assert.Contains("strike -0.01", fit.Notices.Single().Message, StringComparison.Ordinal);
    }

    private static Smile Flat(double[] offsets) =>
        Smile.From(
            FiveYears,
            FiveYears,
            5,
            0.01,
            offsets.Select(offset => new SmileQuote(0.01 + offset, Vol.Normal(0.005)))
        );

    private static List<CsvRow> Published(string author) =>
        Csv.Read(Repository.Data("published-sabr-fits.csv"))
            .FindAll(row => row["source"].StartsWith(author, StringComparison.Ordinal));

    private static SabrSettings Settings(CsvRow row, SabrMethod method) =>
        new(Enum.Parse<SabrFormula>(row["formula"], true), method, row.Number("beta"), row.Number("shift"));

    private static double RmseBp(SmileFit fit) =>
        1e4 * Math.Sqrt(fit.Quotes.Average(quote => quote.Error * quote.Error));
}
