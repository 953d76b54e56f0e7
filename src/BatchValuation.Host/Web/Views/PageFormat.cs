using System.Text.RegularExpressions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Web.Views;

/// <summary>Numbers and states as the pages write them. A missing number is a dash, never a zero.</summary>
internal static class PageFormat
{
    public static string Number(double? value, int decimals = 0) =>
        value is { } v ? (Math.Round(v, decimals) + 0.0).ToString($"N{decimals}").Replace('-', '−') : "–";

    public static string Count(long count, string noun) => Output.Count(count, noun);

    public static string Percent(double? value, int decimals = 3) => Number(100 * value, decimals);

    public static string Bp(double? value, int decimals = 2) => Number(1e4 * value, decimals);

    public static string Time(DateTimeOffset? time) => time is { } t ? $"{t.UtcDateTime:yyyy-MM-dd HH:mm} UTC" : "–";

    /// <summary>Such as "3 July", with the year if that is not the other date's.</summary>
    public static string Day(DateOnly? date, DateOnly seenFrom) =>
        date?.ToString(date?.Year == seenFrom.Year ? "d MMMM" : "d MMMM yyyy") ?? "";

    /// <summary>Replaces the previous run's id in a stored message with its date.</summary>
    public static string Dated(string message, RunInfo run, DateOnly? previous) =>
        previous is null
            ? message
            : Regex.Replace(message, $@"(?<=since |in )run {run.PreviousRunId}\b", match =>
                message[..match.Index].EndsWith("in ", StringComparison.Ordinal)
                    ? $"the run of {Day(previous, run.Date)}"
                    : Day(previous, run.Date)
            );

    public static string Ago(DateTimeOffset time) =>
        (DateTimeOffset.UtcNow - time) switch
        {
            { TotalMinutes: < 2 } => "just now",
            { TotalHours: < 2 } age => $"{age.TotalMinutes:0} minutes ago",
            { TotalDays: < 2 } age => $"{age.TotalHours:0} hours ago",
            var age => $"{age.TotalDays:0} days ago",
        };

    public static double? Sum<T>(IEnumerable<T> items, Func<T, double?> value) =>
        items.Any(item => value(item) is not null) ? items.Sum(value) : null;

    /// <summary>Each status has a sign and a word beside its colour.</summary>
    public static (string Sign, string Word) Status(RunStatus status) =>
        status switch
        {
            RunStatus.Finished => ("✓", "Finished"),
            RunStatus.Partial => ("!", "Finished with failures"),
            RunStatus.Failed => ("✕", "Failed"),
            RunStatus.Running => ("…", "Running"),
            _ => ("–", "Cancelled"),
        };

    public static string Failures(RunInfo run) =>
        string.Join(
            ", ",
            new[] { (run.FailedTrades, "trade"), (run.FailedSmiles, "smile"), (run.FailedCurves, "curve") }
                .Where(f => f.Item1 > 0)
                .Select(f => Output.Count(f.Item1, f.Item2))
        );

    /// <summary>To follow a warning's code; empty without an estimate.</summary>
    public static string AtStake(double? impact, string? currency) =>
        impact > 0 ? $", impact {Number(impact)} {currency}".TrimEnd() : "";

    public static string Moneyness(double? basisPoints) =>
        basisPoints is { } bp ? $"{Math.Abs(bp):N0} bp {(bp > 0 ? "in" : "out")}" : "";
}

/// <summary>Named sums of money. Those that are null are left out.</summary>
internal sealed record Amounts(string? Currency, (string Name, double? Value)[] Rows, string WhenEmpty);

/// <summary>The model of the paging control.</summary>
internal sealed record Pager(int Page, int Size, long Total, string Noun)
{
    public static Pager Of<T>(Paged<T> page, string noun) => new(page.Page, page.PageSize, page.Total, noun);
}
