using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Support;

/// <summary>Builds the library's inputs from the reference files of 2020-01-16.</summary>
internal static class ReferenceDay
{
    public static DateOnly Date { get; } = new(2020, 1, 16);

    public static Market EuroMarket(string input)
    {
        var fixings = Fixings($"{input}/fixings.csv", Euribor);
        var discount = Curve(
            $"{input}/curves.csv",
            Estr.Name,
            new ParConvention(Estr, null, Analytics.Curves.Fixings.None)
        ).Curve;
        var forward = Curve(
            $"{input}/curves.csv",
            Euribor.Name,
            new ParConvention(Euribor, CurveHandle.Of(discount), fixings)
        ).Curve;
        var rates = RatesOf(Euribor, discount, forward, fixings);
        var smiles = Smiles($"{input}/swaption-vols.csv", (expiry, tenor) =>
            rates
                .Value(
                    new Swap(
                        new LegTerms(Euribor, Euribor.Spot(expiry), tenor.After(Euribor.Spot(expiry))),
                        Direction.Payer,
                        0
                    )
                )
                .Forward
        );

        var market = WithoutVols(rates) with { Swaptions = SabrCube.Calibrate("swaption", NormalSabr, smiles) };
        var caps = $"{input}/cap-vols.csv";
        return File.Exists(caps)
            ? market with
            {
                Caplets = new CapletSurface(rates, NormalSabr, CapQuotes(caps)),
            }
            : market;
    }

    public static BootstrappedCurve Curve(string path, string name, ParConvention? convention, double bump = 0) =>
        Bootstrap.Build(
            name,
            Date,
            Csv.Read(path)
                .Where(row => row["curve"] == name)
                .Select(row =>
                    CurveInstruments.Create(
                        Enum.Parse<CurveInstrumentType>(row["instrument"], true),
                        CurveTerm.Parse(row["tenor"]),
                        (row.Number("rate_pct") / 100) + bump,
                        Date,
                        () => convention!
                    )
                )
        );

    public static Fixings Fixings(string path, RateIndex index) =>
        new([
            .. Csv.Read(path)
                .Where(row => row["index"] == index.Name)
                .Select(row => (row.Date("date"), row.Number("rate_pct") / 100)),
        ]);

    /// <summary>Normal vols at offsets from each node's forward.</summary>
    public static Smile[] Smiles(string path, Func<DateOnly, Tenor, double> forwardAt) =>
        [
            .. Csv.Read(path)
                .GroupBy(row => (Expiry: Tenor.Parse(row["expiry"]), Tenor: Tenor.Parse(row["tenor"])))
                .Select(node =>
                {
                    var expiry = Expiry(node.Key.Expiry);
                    var forward = forwardAt(expiry, node.Key.Tenor);
                    return Smile.From(
                        node.Key.Expiry,
                        node.Key.Tenor,
                        Date.YearsTo(expiry),
                        forward,
                        node.Select(row => new SmileQuote(
                            forward + (row.Number("offset_bp") / 1e4),
                            Vol.Normal(row.Number("vol_bp") / 1e4)
                        ))
                    );
                }),
        ];

    public static DateOnly Expiry(Tenor expiry) => Calendars.Target.ModifiedFollowing(expiry.After(Date));

    public static CapQuote[] CapQuotes(string path) =>
        [
            .. Csv.Read(path)
                .Select(row => new CapQuote(
                    Tenor.Parse(row["maturity"]),
                    row["strike_pct"] == "ATM" ? null : row.Number("strike_pct") / 100,
                    Vol.Normal(row.Number("vol_bp") / 1e4)
                )),
        ];
}
