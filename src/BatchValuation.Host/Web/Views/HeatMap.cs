using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Web.Views;

/// <summary>One quantity across a cube's nodes, shown as a table with cells shaded by value.</summary>
internal sealed record HeatMap(string Title, Func<CalibrationRow, double?> Value, int Decimals)
{
    public const int Shades = 8;

    /// <summary>
    /// The value that gets the darkest shade. If null, the shades run from the lowest value to the highest.
    /// </summary>
    public Func<CalibrationRow, double>? Limit { get; init; }

    public static List<HeatMap> For(IReadOnlyList<CalibrationRow> nodes, SabrSettings? settings)
    {
        var isNormal = !nodes[0].IsInBlackVols();
        List<HeatMap> maps =
        [
            new($"Fit error (RMSE, bp of {(isNormal ? "normal" : "Black")} vol)", n => n.RmseBp, 2)
            {
                Limit = settings is null ? null : n => 1e4 * settings.At(n.Expiry, n.Tenor).RmseLimit,
            },
            new("ATM normal vol (bp)", n => 1e4 * n.AtmNormalVol, 1),
            new("Alpha (× 10,000)", n => 1e4 * n.Alpha, 1),
            new("Rho (correlation)", n => n.Rho, 2),
            new("Nu (vol of vol, %)", n => 100 * n.Nu, 1),
        ];
        return nodes.DistinctBy(n => n.Beta).Count() > 1 ? [.. maps, new("Beta (exponent)", n => n.Beta, 2)] : maps;
    }

    public Func<CalibrationRow, int?> Shade(IReadOnlyList<CalibrationRow> nodes)
    {
        if (Limit is not null)
        {
            return node =>
                Value(node) is { } value
                    ? (int)((Shades - 1) * Math.Min(value / Math.Max(Limit(node), 1e-9), 1))
                    : null;
        }

        var (lowest, highest) = (nodes.Min(Value), nodes.Max(Value));
        return node =>
            highest > lowest ? (int?)((Shades - 0.001) * (Value(node) - lowest) / (highest - lowest))
            : Value(node) is null ? null
            : 0;
    }
}
