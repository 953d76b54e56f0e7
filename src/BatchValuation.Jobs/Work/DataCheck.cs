using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Whether a date has the market data to be valued.</summary>
internal sealed class DataCheck(NpgsqlConnection connection, Request request, FreezeScope scope, FrozenInputs inputs)
{
    private readonly ValuationSettings _settings = scope.Settings!;

    /// <summary>What a scheduled run of this scope would wait for.</summary>
    public static List<string> Missing(NpgsqlConnection connection, FreezeScope scope)
    {
        var inputs = FrozenInputs.Take(connection, scope);
        return Readiness.Missing(
            inputs.Load(connection, scope.Date),
            scope.Settings!,
            inputs.LiveKinds(connection, scope.Date),
            scope.Markets ?? []
        );
    }

    /// <summary>What it lacks; null if it can go ahead.</summary>
    public string? Shortfall(DateTimeOffset now)
    {
        if (request.Deadline is null)
        {
            return inputs.HasQuotes || CanCarryAll()
                ? null
                : $"there is no market data for {request.Date:O}: import its curves or vols first";
        }

        var book = inputs
            .LiveKinds(connection, request.Date)
            .FindAll(kind => request.Markets?.Contains(kind.Index) != false);
        var (data, named) = (inputs.Load(connection, request.Date), request.Markets ?? []);
        var missing = Readiness.Missing(data, _settings, book, named);
        if (missing.Count == 0)
            return null;

        // A market whose values may be carried is waited for like any other, but its data failing to come stops
        // nothing.
        if (now >= request.Deadline)
        {
            var needed = Readiness.Missing(
                data,
                _settings,
                [.. book.Where(kind => CarryDays(kind.Index) == 0).Select(WithoutCarriedLeg)],
                Array.FindAll(named, index => CarryDays(index) == 0)
            );
            if (needed.Count == 0 || (needed is [Readiness.AnyQuote] && CanCarryAll()))
                return null;
        }

        return $"market data for {request.Date:O} is missing: {string.Join(", ", missing)}";
    }

    private BookKind WithoutCarriedLeg(BookKind kind) =>
        kind.OtherIndex is { } other && CarryDays(other) > 0 ? kind with { OtherIndex = null } : kind;

    private int CarryDays(string index) => _settings.Markets.GetValueOrDefault(index)?.CarryDays ?? 0;

    // For a weekday without a single quote.
    private bool CanCarryAll()
    {
        if (scope.PreviousDate is null || request.Date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            return false;

        var lastQuoted = connection.Scalar<DateOnly?>(
            "SELECT max(date) FROM market.curve_quotes WHERE date < $1",
            request.Date
        );
        var book = inputs.LiveKinds(connection, request.Date);
        return lastQuoted is { } last && book.Count > 0 && book.TrueForAll(kind => CanCarry(kind.Index, last));
    }

    private bool CanCarry(string index, DateOnly lastQuoted) =>
        _settings.Markets.GetValueOrDefault(index)?.MayCarry(lastQuoted, request.Date) == true;
}
