using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Cubes;

/// <summary>
/// A node's vega is by its own ATM vol. The curves reach a node through its forward, which can change the fit of the
/// same quotes.
/// </summary>
internal sealed class SwaptionCubeRisk : SurfaceRisk
{
    private readonly Rates _rates;
    private readonly Gradient?[] _forwards;
    private readonly Lazy<SabrPoint>[] _byForward;

    public SwaptionCubeRisk(SabrCube cube, Rates rates)
        : base(cube)
    {
        (_rates, _forwards) = (rates, new Gradient?[cube.Nodes.Count]);
        _byForward = [.. cube.Nodes.Select(node => new Lazy<SabrPoint>(() => ByForward(node)))];
    }

    public override void AddAtmVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient)
    {
        var stencil = Cube.Locate(option);
        var conversion = Vol.Normal(Cube.Point(stencil).AtmNormalVol)
            .Conversion(basis, option.Forward, option.Forward, option.Expiry);
        AddPoint(stencil, new SabrPoint(weight * conversion, 0, 0, 0), gradient);
    }

    /// <summary>Here a node's vega moves all its quotes alike, in normal vol.</summary>
    public override void AddQuotedVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient)
    {
        var offset = option.Strike - option.Forward;
        Span<Corner> corners = stackalloc Corner[4];
        Cube.LocateQuotes(option).Corners(node => Cube.Nodes[node].Smile.At(offset, basis), corners);
        foreach (var (node, _, share) in corners)
        {
            if (share == 0)
                continue;
            var smile = Cube.Nodes[node].Smile;
            var (below, above, upper) = Smile.Bracket(smile.Quotes, smile.Forward + offset);
            gradient.AddNodeVega(
                node,
                weight
                    * share
                    * (((1 - upper) * PerNormalVol(smile.Quotes[below])) + (upper * PerNormalVol(smile.Quotes[above])))
            );
            if (!IsIndependentOfForward(smile, basis))
                AddForward(node, weight * share * Slope(by => smile.Moved(by).At(offset, basis), RateStep), gradient);

            double PerNormalVol(SmileQuote quote) =>
                new Vol(basis, quote.Vol.In(basis, smile.Forward, quote.Strike, smile.ExpiryYears)).PerNormalVol(
                    smile.Forward,
                    quote.Strike,
                    smile.ExpiryYears
                );
        }
    }

    /// <summary>A quote at a fixed strike changes its distance from its node's forward.</summary>
    public override void AddQuotedStrikes(OptionPoint option, Func<double[], double> value, Gradient gradient)
    {
        var node = Cube.QuotedAround(option)[0];
        var smile = Cube.Nodes[node].Smile;
        if (!smile.HasQuotedForward && !Array.TrueForAll(smile.Quotes, quote => quote.IsOffset))
            AddForward(node, Slope(by => value(smile.Moved(by).StrikesAround(option.Forward)), RateStep), gradient);
    }

    public override void AddNode(int node, SabrPoint weights, Gradient gradient)
    {
        gradient.AddNodeVega(node, weights.AtmNormalVol);
        AddForward(node, weights.Dot(_byForward[node].Value), gradient);
    }

    public override void AddQuote(int node, int quote, double weight, Gradient gradient)
    {
        var smile = Cube.Nodes[node].Smile;
        gradient.AddNodeVega(
            node,
            weight * smile.Quotes[quote].Vol.PerNormalVol(smile.Forward, smile.Quotes[quote].Strike, smile.ExpiryYears)
        );
    }

    public override void AddNodeForward(int node, double weight, Gradient gradient) =>
        AddForward(node, Cube.Nodes[node].Smile.HasQuotedForward ? 0 : weight, gradient);

    // Normal vols at offsets, read as normal vols, are the same at any forward.
    private static bool IsIndependentOfForward(Smile smile, VolBasis basis) =>
        smile.HasQuotedForward
        || (
            !basis.IsLognormal
            && Array.TrueForAll(smile.Quotes, quote => quote.IsOffset && !quote.Vol.Basis.IsLognormal)
        );

    private static SabrPoint ByForward(SmileFit node) =>
        node.Smile.HasQuotedForward
        || (IsIndependentOfForward(node.Smile, node.Settings.Basis) && node.Parameters?.Beta is null or 0)
            ? default
            : SabrPoint.Slope(
                node.Refit(node.Smile.Moved(RateStep)),
                node.Refit(node.Smile.Moved(-RateStep)),
                RateStep
            );

    private void AddForward(int node, double weight, Gradient gradient)
    {
        if (weight != 0)
            gradient.Add(_forwards[node] ??= Forward(Cube.Nodes[node].Smile), weight);
    }

    private Gradient Forward(Smile smile)
    {
        var (gradient, swap) = (
            new Gradient(_rates),
            Swaption.Quoted(_rates.Index, _rates.Today, smile.Expiry, smile.Tenor).Swap
        );
        gradient.AddParRate(swap, _rates.Value(swap), 1);
        return gradient;
    }
}
