using System.CommandLine.Parsing;
using BatchValuation.Analytics.Time;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

/// <summary>A run as a command names it: by its number, or by a date for that date's official run.</summary>
internal sealed record RunName(long? Number, DateOnly? Date)
{
    public const string Description = "A run's number, or a date for its official run";

    public static RunName? Parse(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (long.TryParse(text, out var number))
            return new RunName(number, null);
        if (DateName.Parse(text) is { } date)
            return new RunName(null, date);

        result.AddError($"'{text}' is neither a run's number nor a date such as 2020-01-16.");
        return null;
    }

    /// <exception cref="RefusedException">The date has no official run.</exception>
    public long Id(Database database)
    {
        if (Date is not { } date)
            return Number!.Value;

        var (official, latest) = database.Use(connection =>
            (connection.OfficialRun(date), connection.LatestRun(date, null))
        );
        if (official is null)
            throw new RefusedException($"There is no finished run for {date:O}. 'batchval runs' lists them.");
        if (latest!.Id != official.Id)
        {
            Output.Note(
                $"warning: {date:O} stands for its official run, {official.Id}, although run {latest.Id} is newer."
            );
        }

        return official.Id;
    }
}

internal static class DateName
{
    public const string Expected = "a date such as 2020-01-16, from 1980 to 2199, or today";

    /// <summary>Today is the date in this machine's time zone.</summary>
    public static DateOnly? Parse(string text) =>
        text.Equals("today", StringComparison.OrdinalIgnoreCase) ? DateOnly.FromDateTime(DateTime.Now)
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) && BusinessCalendar.Covers(date) ? date
        : null;
}
