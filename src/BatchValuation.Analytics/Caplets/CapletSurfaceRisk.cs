using System.Collections.Concurrent;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Caplets;

/// <summary>
/// Differentiates the stripping: each stripped vol is the one at which its cap reprices, which gives its derivatives by
/// the curves and by the flat vols of that and every shorter maturity.
/// </summary>
internal sealed class CapletSurfaceRisk : SurfaceRisk
{
    private readonly CapletSurface _surface;
    private readonly Rates _rates;
    private readonly Coupon _coupon;
    private readonly AtmCapRisk _atmCaps;
    private readonly ConcurrentDictionary<CapletVols, Gradient[]> _steps = new(ReferenceEqualityComparer.Instance);
    private readonly Lazy<List<(SabrPoint Slope, Gradient Of)>>[] _nodes;

    public CapletSurfaceRisk(CapletSurface surface, Rates rates)
        : base(surface)
    {
        (_surface, _rates, _coupon) = (surface, rates, FloatingCoupon.On(rates.Index));
        _atmCaps = new AtmCapRisk(surface, this, rates);
        _nodes =
        [
            .. Enumerable
                .Range(0, surface.Caplets.Length)
                .Select(node => new Lazy<List<(SabrPoint, Gradient)>>(() => NodeSlopes(node))),
        ];
    }

    public override void AddAtmVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient)
    {
        if (_surface.Atm is { } atm)
            AddStripped(atm, option, option.Forward, basis, weight, gradient);
        else
            AddQuotedVol(option with { Strike = option.Forward }, basis, weight, gradient);
    }

    public override void AddQuotedVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient)
    {
        if (_surface.ByStrike.Length == 0)
        {
            AddAtmVol(option, basis, weight, gradient);
            return;
        }

        var quotes = _surface.Quotes(option.Expiry);
        var (below, above, upper) = Smile.Bracket(quotes, option.Strike);
        AddStripped(_surface.ByStrike[below], option, quotes[below].Strike, basis, weight * (1 - upper), gradient);
        AddStripped(_surface.ByStrike[above], option, quotes[above].Strike, basis, weight * upper, gradient);
    }

    public override void AddNode(int node, SabrPoint weights, Gradient gradient)
    {
        foreach (var (slope, of) in _nodes[node].Value)
            gradient.Add(of, weights.Dot(slope));
    }

    public override void AddResidual(in OptionPoint option, double weight, Gradient gradient)
    {
        base.AddResidual(option, weight, gradient);
        _atmCaps.Add(option, weight, gradient);
    }

    public override void AddQuote(int node, int quote, double weight, Gradient gradient) =>
        gradient.Add(Stripped(_surface.ByStrike[quote], _surface.Caplets[node].Expiry), weight);

    public override void AddNodeForward(int node, double weight, Gradient gradient) =>
        _coupon.AddRateSlopes(_surface.Caplets[node].Period, _surface.Caplets[node].Forward, weight, gradient);

    private void AddStripped(
        CapletVols strip,
        in OptionPoint option,
        double strike,
        VolBasis basis,
        double weight,
        Gradient gradient
    ) =>
        gradient.Add(
            Stripped(strip, option.Expiry),
            weight * strip.At(option.Expiry).Conversion(basis, option.Forward, strike, option.Expiry)
        );

    private Gradient Stripped(CapletVols strip, double expiry) =>
        _steps.GetOrAdd(strip, Differentiate)[strip.StepAt(expiry)];

    private Gradient[] Differentiate(CapletVols strip)
    {
        var gradients = new Gradient[strip.Steps.Length];
        for (var n = 0; n < gradients.Length; n++)
        {
            // The cap's time value at its flat vol, less that at the stripped vols, stays zero.
            var (_, quote, strike, caplets) = strip.Steps[n];
            var (gap, maturity) = (new Gradient(_rates), Array.IndexOf(_surface.Maturities, quote.Maturity));
            var (ownVega, byStrike) = (0.0, 0.0);
            foreach (var c in caplets)
            {
                var step = strip.StepAt(c.Expiry);
                var vol = strip.Steps[step].Vol;
                var (flat, stripped) = (
                    OptionSlopes.OutOfTheMoney(quote.Vol, c.Forward, strike, c.Expiry),
                    OptionSlopes.OutOfTheMoney(vol, c.Forward, strike, c.Expiry)
                );
                gap.AddFlow(
                    c.Period.Payment,
                    c.Annuity
                        * (
                            quote.Vol.TimeValue(c.Forward, strike, c.Expiry)
                            - vol.TimeValue(c.Forward, strike, c.Expiry)
                        )
                );
                _coupon.AddRateSlopes(c.Period, c.Forward, c.Annuity * (flat.ByForward - stripped.ByForward), gap);
                gap.AddCapVega(maturity, c.Annuity * flat.ByVol * quote.Vol.PerNormalVol(c.Forward, strike, c.Expiry));
                byStrike += c.Annuity * (flat.ByStrike - stripped.ByStrike);
                if (step < n)
                    gap.Add(gradients[step], -c.Annuity * stripped.ByVol);
                else
                    ownVega += c.Annuity * stripped.ByVol;
            }

            // An ATM cap's strike moves with the curves.
            if (quote.Strike is null)
                AtmCapRisk.AddStrike(caplets, _coupon, byStrike, gap);

            // A cap so far out that its time value underflows has passed on its flat vol as it is.
            gradients[n] = new Gradient(_rates);
            if (ownVega > 1e-290)
            {
                gradients[n].Add(gap, 1 / ownVega);
            }
            else
            {
                gradients[n]
                    .AddCapVega(maturity, quote.Vol.PerNormalVol(caplets[^1].Forward, strike, caplets[^1].Expiry));
            }
        }

        return gradients;
    }

    // How a node's fit moves with each of its inputs, beside the gradient of that input.
    private List<(SabrPoint Slope, Gradient Of)> NodeSlopes(int node)
    {
        var (caplet, fit) = (_surface.Caplets[node], Cube.Nodes[node]);
        var (points, atm) = (fit.Smile.Quotes, _surface.Atm?.At(caplet.Expiry));
        var forward = new Gradient(_rates);
        _coupon.AddRateSlopes(caplet.Period, caplet.Forward, 1, forward);

        List<(SabrPoint, Gradient)> slopes =
        [
            (
                Slope(by => _surface.SmileOf(caplet with { Forward = caplet.Forward + by }, points, atm), RateStep, 1),
                forward
            ),
        ];
        if (atm is { } atmVol)
        {
            slopes.Add(
                (
                    Slope(by => _surface.SmileOf(caplet, points, atmVol.Scaled(by)), RelativeStep, atmVol.Value),
                    Stripped(_surface.Atm!, caplet.Expiry)
                )
            );
        }
        slopes.AddRange(
            points.Select(
                (point, i) =>
                    (
                        Slope(
                            by =>
                                _surface.SmileOf(
                                    caplet,
                                    [.. points[..i], point with { Vol = point.Vol.Scaled(by) }, .. points[(i + 1)..]],
                                    atm
                                ),
                            RelativeStep,
                            point.Vol.Value
                        ),
                        Stripped(_surface.ByStrike[i], caplet.Expiry)
                    )
            )
        );
        return slopes;

        SabrPoint Slope(Func<double, Smile> moved, double step, double scale) =>
            SabrPoint.Slope(fit.Refit(moved(step)), fit.Refit(moved(-step)), step * scale);
    }
}
