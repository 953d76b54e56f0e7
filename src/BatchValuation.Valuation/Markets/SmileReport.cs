using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Markets;

/// <summary>Writes one index's swaption or caplet smiles into the results.</summary>
internal sealed class SmileReport(MarketResults results, string index, SmileKind kind)
{
    public void Warn(string code, string subject, string message) => results.Warnings.Add(new WarningRow(code, subject, message));

    /// <summary>A smile that failed before it had a forward.</summary>
    public void Failed(Tenor expiry, Tenor tenor, SabrSettings? settings, string cause)
    {
        results.Calibrations.Add(Row(expiry, tenor, FitStatus.Failed, settings) with { Message = cause });
        Warn("smile-failed", Subject(expiry, tenor), cause);
    }

    public void Add(SabrCube cube)
    {
        foreach (var node in cube.Nodes)
            Add(node, cube.HasSmile);
        if (!cube.HasSmile && cube.Nodes.Any(node => node.AtmNormalVol is not null))
            Warn("no-smile", $"{index} {kind.Name()}", "no smile was fitted, so nu is 0 at every node");
    }

    private void Add(SmileFit node, bool cubeHasSmile)
    {
        var (smile, quotes) = (node.Smile, node.Quotes);
        double? sse = quotes.Length > 0 ? quotes.Sum(q => q.Error * q.Error) : null;
        results.Calibrations.Add(Row(smile.Expiry, smile.Tenor, node.Status, node.Settings) with
        {
            Forward = smile.Forward,
            ExpiryYears = smile.ExpiryYears,
            Alpha = node.Parameters?.Alpha,
            Rho = node.Parameters?.Rho,
            Nu = node.Parameters?.Nu,
            RmseBp = sse is { } sum ? 1e4 * Math.Sqrt(sum / quotes.Length) : null,
            MaxErrorBp = quotes.Length > 0 ? 1e4 * quotes.Max(q => Math.Abs(q.Error)) : null,
            Sse = sse,
            Iterations = node.Iterations,
            Message = node.Notices.Length > 0 ? string.Join("; ", node.Notices.Select(n => n.Message)) : null,
            AtmNormalVol = node.AtmNormalVol,
        });

        // Rounding gives back the quoted offset, which adding and subtracting the forward blurred.
        results.Fits.AddRange(quotes.Select(q => new FitRow(
            index, kind, smile.Expiry, smile.Tenor, q.Strike, Math.Round(q.Strike - smile.Forward, 14), q.MarketVol, q.ModelVol, 1e4 * q.Error, false)));

        // An ATM matrix without any smile gets one warning, not one per node.
        foreach (var notices in node.Notices.Where(n => cubeHasSmile || n.Code != "smile-borrowed").GroupBy(n => n.Code))
            Warn(notices.Key, Subject(smile.Expiry, smile.Tenor), string.Join("; ", notices.Select(n => n.Message)));
    }

    private CalibrationRow Row(Tenor expiry, Tenor tenor, FitStatus status, SabrSettings? settings) =>
        new(index, kind, expiry, tenor, status) { Formula = settings?.Formula, Method = settings?.Method, Beta = settings?.Beta, Shift = settings?.Shift };

    private string Subject(Tenor expiry, Tenor tenor) => Row(expiry, tenor, default, null).Subject();
}
