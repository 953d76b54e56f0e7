using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation.Settings;
using static BatchValuation.Benchmarks.Peers.PeerInputs;

namespace BatchValuation.Benchmarks.Peers;

/// <summary>The same work as quantlib.cpp, under the same names.</summary>
internal sealed class OurWork(PeerInputs inputs)
{
    private static readonly RateIndex Euribor = ValuationSettings.OverDefaults().Index("EUR-EURIBOR-6M");

    private readonly PeerTrade _trade = inputs.Trades[0];

    public Func<double> Choose(string work) =>
        work.Split(' ') switch
        {
            ["fit"] => Fit(),
            ["curve"] => Curve,
            ["european"] => Single(Bachelier(inputs.Forward), ExerciseStyle.European),
            ["jamshidian"] => Single(HullWhite(new Jamshidian()), ExerciseStyle.European),
            ["fd"] => Single(HullWhite(new Pde()), ExerciseStyle.Bermudan),
            ["fd", var steps, var nodes] => Single(
                HullWhite(new Pde(int.Parse(nodes), int.Parse(steps))),
                ExerciseStyle.Bermudan
            ),
            ["paths"] => Single(HullWhite(new MonteCarlo(Scheme.LinearDrift, 100_000, 100)), ExerciseStyle.European),
            _ => Reprice(),
        };

    private static Func<double> Fit()
    {
        var (strikes, vols) = (
            Array.ConvertAll(PeerInputs.Smile, q => q.Strike),
            Array.ConvertAll(PeerInputs.Smile, q => q.Vol)
        );
        var target = new FitTarget(
            SmileForward,
            SmileExpiry,
            Shift,
            strikes,
            vols,
            Array.ConvertAll(vols, _ => 1.0),
            null
        );
        return () => 1e4 * Math.Sqrt(SabrFitter.Fit(SabrFormula.Hagan, Beta, target).SumOfSquares / strikes.Length);
    }

    private static Swaption Build(PeerTrade trade, ExerciseStyle style)
    {
        var swap = new Swap(
            new LegTerms(Euribor, trade.Start, trade.End, trade.Notional),
            trade.Direction,
            trade.Strike
        );
        return Swaption.On(swap, style == ExerciseStyle.Bermudan ? swap.Fixed.Periods[0].Fixing : trade.Expiry, style);
    }

    private Func<double> Single(IPricer pricer, ExerciseStyle style) => () => pricer.Price(Build(_trade, style), 1).Npv;

    private IPricer Bachelier(DiscountCurve forward) =>
        new VanillaEngine(new VolSource.Constant(Vol.Normal(_trade.Vol))).Bind(
            WithoutVols(RatesOf(Euribor, inputs.Discount, forward, Fixings.None))
        );

    private IPricer HullWhite(IShortRateMethod method) =>
        Pricer(
            new(ModelKind.HullWhite, MeanReversion, Sigma),
            WithoutVols(RatesOf(Euribor, inputs.Forward, inputs.Forward, Fixings.None)),
            method
        );

    // Each curve is made afresh, so whatever it tabulates is part of the time.
    private Func<double> Reprice()
    {
        var book = inputs.Trades.Select(trade => Build(trade, ExerciseStyle.European)).ToArray();
        return () =>
            new[] { inputs.Moved, inputs.Forward }
                .Select(curve => Bachelier(curve.Bumped(0, 0)))
                .Sum(pricer => book.Sum(swaption => pricer.Npv(swaption, 1)));
    }

    private double Curve()
    {
        var (today, convention) = (inputs.Forward.Today, new ParConvention(Euribor, null, Fixings.None));
        var built = Bootstrap.Build(
            "curve",
            today,
            Enumerable
                .Range(1, 50)
                .Select(years =>
                    CurveInstruments.Create(
                        CurveInstrumentType.Swap,
                        new CurveTerm(null, Tenor.FromMonths(12 * years), null),
                        0.03 - (0.01 / years),
                        today,
                        () => convention
                    )
                )
        );
        _ = new CurveJacobian([built]);
        return built.Curve.LogDiscount(built.Instruments[^1].Pillar);
    }
}
