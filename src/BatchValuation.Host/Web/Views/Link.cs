using BatchValuation.Analytics;
using BatchValuation.Files.Writing;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;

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

    /// <summary>The page about a warning's subject.</summary>
    public static string Subject(long run, string code, string subject) =>
        (WarningCatalogue.Of(code), subject.Split(' ')) switch
        {
            ({ About: SubjectKind.Curve } or { Code: WarningCode.InterpolationCoarse }, _) => $"/runs/{run}/curves",
            ({ About: SubjectKind.Smile }, [var index, var kind, .. var place]) => Surface(run, index, kind, place),
            ({ About: SubjectKind.Engine }, [var index, _, ..]) => Book(run, "search", index),
            ({ About: SubjectKind.Currency }, _) => Book(run, "currency", subject),
            ({ About: SubjectKind.Data }, _) => "/data",
            ({ Code: WarningCode.DealPnl }, ["import", _] or ["new", "trades"]) => $"/runs/{run}/changes",
            ({ About: SubjectKind.UnbookedTrade }, _) => Book(run, "search", subject),
            ({ Code: WarningCode.VarIncomplete }, [_, "trades"]) => Book(run, "show", BookScope.Carried),
            ({ Code: WarningCode.VarIncomplete }, [{ Length: not 3 }]) => Trade(run, subject),
            ({ About: SubjectKind.Var }, _) => $"/runs/{run}/var",
            _ => Trade(run, subject),
        };

    private static string Book(long run, string filter, object value) => To($"/runs/{run}/book", (filter, value));

    // A node has a page of its own. A cap quote shows on the page of its caplets.
    private static string Surface(long run, string index, string kind, string[] place) =>
        place is [var node] && node.Split('x') is [var expiry, var tenor]
            ? To($"/runs/{run}/smile", ("index", index), ("kind", kind), ("expiry", expiry), ("tenor", tenor))
            : To($"/runs/{run}/cube", ("index", index), ("kind", kind == "cap" ? "caplet" : kind));
}
