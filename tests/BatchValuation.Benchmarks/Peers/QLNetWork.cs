using static BatchValuation.Benchmarks.Peers.PeerInputs;
using QL = QLNet;

namespace BatchValuation.Benchmarks.Peers;

/// <summary>The same work as quantlib.cpp, in QLNet.</summary>
internal sealed class QLNetWork
{
    private static readonly QL.Calendar Target = new QL.TARGET();

    private readonly PeerInputs _inputs;
    private readonly QL.YieldTermStructure _curve;
    private readonly QL.RelinkableHandle<QL.YieldTermStructure> _forward;
    private readonly QL.IborIndex _index;
    private readonly QL.HullWhite _model;

    public QLNetWork(PeerInputs inputs)
    {
        QL.Settings.setEvaluationDate(Date(Today));
        (_inputs, _curve) = (inputs, Curve(inputs.Forward));
        _forward = new(_curve);
        _index = new QL.Euribor6M(_forward);
        _model = new QL.HullWhite(new QL.Handle<QL.YieldTermStructure>(_curve), MeanReversion, Sigma);
    }

    public Func<double> Choose(string work)
    {
        // QLNet keeps its date per thread, and BenchmarkDotNet runs on one of its own.
        var chosen = work.Split(' ') switch
        {
            ["fit"] => Fit(),
            ["european"] => Single(Bachelier(), bermudan: false),
            ["jamshidian"] => Single(new QL.JamshidianSwaptionEngine(_model), bermudan: false),
            ["fd", var steps, var nodes] => Single(
                new QL.FdHullWhiteSwaptionEngine(_model, int.Parse(steps), int.Parse(nodes)),
                bermudan: true
            ),
            ["tree", var steps] => Single(new QL.TreeSwaptionEngine(_model, int.Parse(steps)), bermudan: true),
            ["paths"] => Paths,
            _ => Reprice(),
        };
        var today = Date(Today);
        return () =>
        {
            if (QL.Settings.evaluationDate() != today)
                QL.Settings.setEvaluationDate(today);
            return chosen();
        };
    }

    private static QL.Date Date(DateOnly date) => new(date.Day, date.Month, date.Year);

    private static QL.InterpolatedDiscountCurve<QL.LogLinear> Curve(DiscountCurve curve) =>
        new(
            [Date(Today), .. Pillars(curve).Select(p => Date(p.Date))],
            [1, .. Pillars(curve).Select(p => p.Factor)],
            new QL.Actual365Fixed(),
            new QL.LogLinear()
        );

    // QLNet's fit takes no shift, so the strikes and the forward carry it.
    private static Func<double> Fit()
    {
        List<double> strikes = [.. PeerInputs.Smile.Select(q => q.Strike + Shift)],
            vols = [.. PeerInputs.Smile.Select(q => q.Vol)];
        return () =>
        {
            var smile = new QL.SABRInterpolation(
                strikes,
                strikes.Count,
                vols,
                SmileExpiry,
                SmileForward + Shift,
                null,
                Beta,
                null,
                null,
                false,
                true,
                false,
                false,
                false,
                null,
                null,
                1.0,
                false,
                1
            );
            smile.update();
            return 1e4
                * Math.Sqrt(strikes.Zip(vols, (strike, vol) => Math.Pow(smile.value(strike) - vol, 2)).Average());
        };
    }

    private QL.BachelierSwaptionEngine Bachelier() =>
        new(new QL.Handle<QL.YieldTermStructure>(Curve(_inputs.Discount)), _inputs.Trades[0].Vol);

    // A swaption that stayed registered with the engine would slow every later one.
    private Func<double> Single(QL.IPricingEngine engine, bool bermudan) =>
        () =>
        {
            var swaption = Build(_inputs.Trades[0], _index, engine, bermudan);
            var npv = swaption.NPV();
            engine.unregisterWith(swaption.update);
            return npv;
        };

    private static QL.VanillaSwap Swap(PeerTrade trade, QL.IborIndex index)
    {
        return new QL.VanillaSwap(
            (QL.VanillaSwap.Type)(int)trade.Direction,
            trade.Notional,
            Schedule(12),
            trade.Strike,
            new QL.Thirty360(QL.Thirty360.Thirty360Convention.BondBasis),
            Schedule(6),
            index,
            0,
            new QL.Actual360()
        );

        QL.Schedule Schedule(int months) =>
            new(
                Date(trade.Start),
                Date(trade.End),
                new QL.Period(months, QL.TimeUnit.Months),
                Target,
                QL.BusinessDayConvention.ModifiedFollowing,
                QL.BusinessDayConvention.ModifiedFollowing,
                QL.DateGeneration.Rule.Backward,
                false
            );
    }

    private static QL.Swaption Build(PeerTrade trade, QL.IborIndex index, QL.IPricingEngine engine, bool bermudan)
    {
        var swap = Swap(trade, index);
        var swaption = new QL.Swaption(
            swap,
            bermudan
                ? new QL.BermudanExercise([
                    .. swap.fixedSchedule()
                        .dates()
                        .SkipLast(1)
                        .Select(date => Target.advance(date, -2, QL.TimeUnit.Days)),
                ])
                : new QL.EuropeanExercise(Date(trade.Expiry))
        );
        swaption.setPricingEngine(engine);
        return swaption;
    }

    private Func<double> Reprice()
    {
        var engine = Bachelier();
        var book = _inputs.Trades.Select(trade => Build(trade, _index, engine, bermudan: false)).ToList();
        QL.YieldTermStructure[] curves = [Curve(_inputs.Moved), _curve];
        return () =>
            curves.Sum(curve =>
            {
                _forward.linkTo(curve);
                return book.Sum(swaption => swaption.NPV());
            });
    }

    private double Paths()
    {
        const int Steps = 100,
            Pairs = 50_000;
        var trade = _inputs.Trades[0];
        var (swap, expiry) = (Swap(trade, _index), Today.YearsTo(trade.Expiry));
        var bonds = swap.fixedLeg()
            .Select(flow => (Date: flow.date(), Amount: -flow.amount()))
            .Append((swap.startDate(), trade.Notional))
            .Append((swap.maturityDate(), -trade.Notional))
            .Select(flow =>
            {
                var (at0, at1) = (Bond(flow.Item1, 0), Bond(flow.Item1, 1));
                return (Amount: (int)trade.Direction * flow.Item2 * at0, Slope: Math.Log(at0 / at1));
            })
            .ToArray();

        var process = new QL.HullWhiteProcess(new QL.Handle<QL.YieldTermStructure>(_curve), MeanReversion, Sigma);
        var generator = new QL.PathGenerator<QL.IRNG>(
            process,
            expiry,
            Steps,
            new QL.PseudoRandom().make_sequence_generator(Steps, 1),
            false
        );
        var sum = 0.0;
        for (var n = 0; n < 2 * Pairs; n++)
        {
            var path = (QL.Path)(n % 2 == 1 ? generator.antithetic() : generator.next()).value;
            var (integral, payoff) = (-0.5 * (path.front() + path.back()), 0.0);
            for (var i = 0; i < path.length(); i++)
                integral += path[i];
            foreach (var (amount, slope) in bonds)
                payoff += amount * Math.Exp(-slope * path.back());
            sum += Math.Exp(-integral * expiry / Steps) * Math.Max(payoff, 0);
        }

        return sum / (2 * Pairs);

        double Bond(QL.Date date, double rate) => _model.discountBond(expiry, _curve.timeFromReference(date), rate);
    }
}
