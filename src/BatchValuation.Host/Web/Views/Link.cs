using BatchValuation.Files.Writing;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Web.Views;

/// <summary>The pages' addresses. Users' text goes into the query, escaped.</summary>
internal static class Link
{
    public static string To(string path, params (string Name, object? Value)[] query) =>
        path
        + QueryString.Create(
            query
                .Where(q => q.Value is not (null or false))
                .Select(q => KeyValuePair.Create(q.Name, (string?)TableWriter.Text(q.Value)))
        );

    /// <summary>The current page with some of its query replaced.</summary>
    public static string Here(HttpRequest request, params (string Name, object? Value)[] changes) =>
        To(
            request.Path,
            [
                .. request
                    .Query.Where(q => changes.All(c => c.Name != q.Key))
                    .Select(q => (q.Key, (object?)q.Value.ToString())),
                .. changes,
            ]
        );

    /// <summary>The page with the details of a failed check.</summary>
    public static string Check(RunInfo run, CheckKind kind) =>
        kind switch
        {
            CheckKind.Data => To("/data", ("to", run.Date)),
            CheckKind.Valued => To($"/runs/{run.RunId}/book", ("failed", run.FailedTrades > 0)),
            CheckKind.UpToDate => To("/actions", ("date", run.Date)),
            CheckKind.Carried => To($"/runs/{run.RunId}/book", ("show", BookScope.Carried)),
            _ => $"/runs/{run.RunId}/warnings",
        };

    public static string Trade(long run, string tradeId) => To($"/runs/{run}/trade", ("trade_id", tradeId));

    public static string Node(string path, NodeKey node) =>
        To(path, ("index", node.Index), ("kind", node.Kind), ("expiry", node.Expiry), ("tenor", node.Tenor));

    public static string Smile(long run, CalibrationRow row) =>
        Node($"/runs/{run}/smile", new NodeKey(row.Index, row.Kind, row.Expiry, row.Tenor));

    /// <summary>The page about a warning's subject: a node, a cube, a curve, or else a trade.</summary>
    public static string Subject(long run, string code, string subject) =>
        subject.Split(' ') switch
        {
            _ when code == "curve-extrapolated" => Trade(run, subject),
            [_] when code == "interpolation-coarse" => $"/runs/{run}/curves",
            _ when code.StartsWith("curve", StringComparison.Ordinal) => $"/runs/{run}/curves",
            [_, "trades"] when code == "var-incomplete" => To($"/runs/{run}/book", ("show", BookScope.Carried)),
            _ when code is "var-history" or "var-skew" || (code == "var-incomplete" && subject.Length == 3) =>
                $"/runs/{run}/var",
            _ when code == "fx-missing" => To($"/runs/{run}/book", ("currency", subject)),
            _ when code == "event-without-trade" => To($"/runs/{run}/book", ("search", subject)),
            [var index, var kind, var node, ..]
                when EnumNames.Find<SmileKind>(kind) is not null && node.Split('x') is [var expiry, var tenor] => To(
                $"/runs/{run}/smile",
                ("index", index),
                ("kind", kind),
                ("expiry", expiry),
                ("tenor", tenor)
            ),
            [var index, var kind, ..] when kind is "swaption" or "caplet" or "cap" => To(
                $"/runs/{run}/cube",
                ("index", index),
                ("kind", kind == "cap" ? "caplet" : kind)
            ),
            [var index, _, ..] when code.StartsWith("model-", StringComparison.Ordinal) => To(
                $"/runs/{run}/book",
                ("search", index)
            ),
            [_] => Trade(run, subject),
            _ => To($"/runs/{run}/book", ("search", subject)),
        };
}
