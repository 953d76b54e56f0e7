using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>One node's quotes less its SABR smile, in the formula's own vol.</summary>
/// <param name="Quotes">The places of those quotes in the node's smile.</param>
/// <param name="Places">Their strikes, or their distances from the forward.</param>
internal sealed record ResidualKnots(int[] Quotes, double[] Places, double[] Values);

/// <summary>What must be added to a cube's SABR vol to return its quotes.</summary>
/// <param name="byOffset">
/// Residuals are interpolated by distance from the forward, as swaptions are quoted, and not by strike.
/// </param>
internal sealed class Residuals(SabrCube cube, bool byOffset)
{
    private readonly ResidualKnots?[] _knots = new ResidualKnots?[cube.Nodes.Count];

    public bool ByOffset => byOffset;

    // Threads may race to fill an entry, but with equal values.
    public ResidualKnots Of(int node) => _knots[node] ??= Knots(cube.Nodes[node]);

    public double Place(in OptionPoint option) => byOffset ? option.Strike - option.Forward : option.Strike;

    public double At(in OptionPoint option)
    {
        Span<Corner> corners = stackalloc Corner[4];
        cube.Locate(option).Corners(static _ => 1, corners);
        var sum = 0.0;
        foreach (var (node, weight, _) in corners)
            sum += weight == 0 ? 0 : weight * MonotoneCubic.At(Of(node).Places, Of(node).Values, Place(option));
        return sum;
    }

    private ResidualKnots Knots(SmileFit node)
    {
        var knots = node
            .Smile.Quotes.Select(
                (quote, i) => (Quote: i, Place: Place(node.Smile.OptionAt(quote.Strike)), Value: Residual(node, quote))
            )
            .Where(knot => knot.Value is not null)
            .ToList();
        return new ResidualKnots(
            [.. knots.Select(k => k.Quote)],
            [.. knots.Select(k => k.Place)],
            [.. knots.Select(k => k.Value!.Value)]
        );
    }

    // Null for a quote that does not count, or that lies where the formula has no vol.
    private double? Residual(SmileFit node, SmileQuote quote)
    {
        if (node.Parameters is not null)
        {
            return Array.Find(node.Quotes, fit => fit.Strike == quote.Strike) is { Counts: true } own
                ? -own.Error
                : null;
        }

        try
        {
            var model = cube.SabrVol(node.Smile.OptionAt(quote.Strike));
            return quote.Vol.In(model.Basis, node.Smile.Forward, quote.Strike, node.Smile.ExpiryYears) - model.Value;
        }
        catch (ValuationException)
        {
            return null;
        }
    }
}
