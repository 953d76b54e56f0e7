using BatchValuation.Analytics;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Markets;

/// <summary>Writes one index's swaption or caplet smiles into the results.</summary>
internal sealed class SmileReport(MarketResults results, string index, SmileKind kind)
{
    private const string Cure = "; a sabr engine with Residuals prices at the quotes all the same";

    /// <summary>The cube's rows and checks wait for <see cref="Finish"/>, which a shifted market never calls.</summary>
    public SabrCube? Cube { get; set; }

    /// <summary><see cref="Finish"/> also reprices its quoted caps.</summary>
    public CapletSurface? Caps { get; set; }

    public void Warn(Notice notice, string subject, QuoteDoubt doubt) =>
        results.Warnings.Add(
            notice.Code == WarningCode.SmileFailed
                ? new WarningRow(notice.Code, subject, notice.Message)
                : new UnweighedWarning(notice.Code, subject, notice.Message, doubt)
        );

    /// <summary>A smile that failed before it had a forward.</summary>
    public void Failed(Tenor expiry, Tenor tenor, SabrSettings? settings, string cause)
    {
        results.Calibrations.Add(Row(expiry, tenor, FitStatus.Failed, settings) with { Message = cause });
        results.Warnings.Add(new WarningRow(WarningCode.SmileFailed, Subject(expiry, tenor), cause));
    }

    public MarketResults Finish()
    {
        if (Cube is not { } cube)
            return results;
        foreach (var node in cube.Nodes)
            Add(node, cube.HasSmile);
        CheckWhole(cube);
        foreach (var (quote, strike, premium, miss, _) in Caps is null ? [] : CapFits.Of(Caps, withResiduals: false))
        {
            results.CapFits.Add(
                new CapFitRow(
                    index,
                    quote.Maturity,
                    strike,
                    quote.Strike is null,
                    quote.Vol.Value,
                    1e4 * premium,
                    1e4 * miss
                )
            );
        }

        return results;
    }

    private void CheckWhole(SabrCube cube)
    {
        var (surface, whole) = ($"{index} {kind.Name()}", QuoteDoubt.OfSurface(index, kind, share: 1));
        if (!cube.HasSmile && cube.Nodes.Any(node => node.AtmNormalVol is not null))
        {
            Warn(
                new Notice(WarningCode.NoSmile, "no smile was fitted, so nu is 0 at every node"),
                surface,
                whole with
                {
                    Size = (place, offset) => NodeDoubts.Unquoted(place.AtmVol, place.Years, offset),
                }
            );
        }

        if (SurfaceChecks.Level(cube) is { } level)
            Warn(level, surface, whole);

        // Either of the two expiries may be the wrong one.
        foreach (var (earlier, node, notice) in kind == SmileKind.Swaption ? SurfaceChecks.FallingVariance(cube) : [])
        {
            var pair = QuoteDoubt.OfSurface(index, kind, 0, place =>
                place.Tenor == node.Tenor && (place.Expiry == node.Expiry || place.Expiry == earlier.Expiry)
            );
            Warn(notice, Subject(node.Expiry, node.Tenor), pair with { Size = (_, _) => notice.Doubt!.Value });
        }
    }

    private static (FitQuality? Quality, SmileFit Node) Judge(SmileFit node, double? rmse)
    {
        if (node is not { Status: FitStatus.Fitted, Parameters: var (_, beta, rho, nu, _), Settings: var settings })
            return (null, node);
        var bound =
            nu < 1e-4 || nu * Math.Sqrt(node.Smile.ExpiryYears) > 0.99 * Sabr.TotalNuBound ? "nu"
            : Math.Abs(rho) >= SabrDescent.RhoBound - 1e-9 ? "rho"
            : null;
        if (
            settings.BetaSource == BetaSource.Fit
            && (beta <= BetaFitter.Lowest(settings.Formula) || beta >= BetaFitter.Highest(settings.Formula))
        )
        {
            bound = bound is null ? "beta" : $"beta and {bound}";
        }
        if (bound is not null)
            node = node.Noting(WarningCode.ParameterOnBound, $"the fit rests on the bound of {bound}");
        return rmse > settings.RmseLimit
            ? (
                FitQuality.PoorFit,
                node.Noting(
                    WarningCode.PoorFit,
                    $"the RMSE of {1e4 * rmse:0.##} bp is beyond the limit of {1e4 * settings.RmseLimit:0.##}"
                )
            )
            : (bound is null ? FitQuality.Good : FitQuality.OnBound, node);
    }

    // Stripped caplet vols are not quotes: nobody could trade their butterflies.
    private SmileFit WithArbitrage(SmileFit node)
    {
        var smile = node.Smile;
        if (kind != SmileKind.Swaption || Outcome.Of(smile.NegativeButterflies).OrNull is not { Count: > 0 } negative)
            return node;

        var offsets = string.Join(", ", negative.Select(at => $"{1e4 * (at.Strike - smile.Forward):+0.#;-0.#;0}"));
        var message = $"its quotes give a butterfly a negative price, at {offsets} bp from the forward";
        return node.Noting(
            new Notice(WarningCode.ButterflyArbitrage, message)
            {
                Doubt = NodeDoubts.OfButterfly(smile, negative.Min(at => at.Price)),
            }
        );
    }

    private void Add(SmileFit node, bool cubeHasSmile)
    {
        var (smile, quotes) = (node.Smile, Array.FindAll(node.Quotes, q => q.Counts));
        double? sse = quotes.Length > 0 ? quotes.Sum(q => q.Error * q.Error) : null;
        double? rmse = sse is { } sum ? Math.Sqrt(sum / quotes.Length) : null;
        (var quality, node) = Judge(WithArbitrage(node), rmse);
        var (below, above) = node.NegativeDensity();
        results.Calibrations.Add(
            Row(smile.Expiry, smile.Tenor, node.Status, node.Settings) with
            {
                Forward = smile.Forward,
                ExpiryYears = smile.ExpiryYears,
                Alpha = node.Parameters?.Alpha,
                Beta = node.Parameters?.Beta
                    ?? (node.Settings.BetaSource == BetaSource.Fit ? null : node.Settings.Beta),
                Rho = node.Parameters?.Rho,
                Nu = node.Parameters?.Nu,
                RmseBp = 1e4 * rmse,
                MaxErrorBp = quotes.Length > 0 ? 1e4 * quotes.Max(q => Math.Abs(q.Error)) : null,
                Sse = sse,
                Iterations = node.Iterations,
                Message = node.Notices.Length > 0 ? string.Join("; ", node.Notices.Select(n => n.Message)) : null,
                AtmNormalVol = node.AtmNormalVol,
                Quality = quality,
                NegativeDensityBelow = below,
                NegativeDensityAbove = above,
            }
        );

        // Rounding gives back the quoted offset, which adding and subtracting the forward blurred.
        results.Fits.AddRange(
            node.Quotes.Select(q => new FitRow(
                index,
                kind,
                smile.Expiry,
                smile.Tenor,
                q.Strike,
                Math.Round(q.Strike - smile.Forward, 14),
                q.MarketVol,
                q.ModelVol,
                1e4 * q.Error,
                !q.Counts
            ))
        );

        // An ATM matrix without any smile gets one warning, not one per node.
        foreach (
            var notices in node
                .Notices.Where(n => cubeHasSmile || n.Code != WarningCode.SmileBorrowed)
                .GroupBy(n => n.Code)
        )
        {
            var cure = notices.Key is WarningCode.PoorFit or WarningCode.ParameterOnBound ? Cure : "";
            Warn(
                new Notice(notices.Key, string.Join("; ", notices.Select(n => n.Message)) + cure),
                Subject(smile.Expiry, smile.Tenor),
                NodeDoubts.Of(index, kind, node, [.. notices])
            );
        }
    }

    private CalibrationRow Row(Tenor expiry, Tenor tenor, FitStatus status, SabrSettings? settings) =>
        new(index, kind, expiry, tenor, status)
        {
            Formula = settings?.Formula,
            Method = settings?.Method,
            Beta = settings?.BetaSource == BetaSource.Given ? settings.Beta : null,
            Shift = settings?.Shift,
        };

    private string Subject(Tenor expiry, Tenor tenor) => Row(expiry, tenor, default, null).Subject();
}
