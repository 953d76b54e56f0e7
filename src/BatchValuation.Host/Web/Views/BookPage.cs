using BatchValuation.Jobs.Loading;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <summary>A page of a book, with the sums over all its pages.</summary>
internal sealed record BookPage(Paged<BookLine> Lines, List<BookSum> Sums)
{
    public static BookPage Read(Database database, RunLoader loader, long runId, BookQuery query, PageRequest page)
    {
        // The sums take about as long as the page on a large book, so the two queries run in parallel.
        var summing = Task.Run(() => database.Scan(connection => BookLines.Sums(connection, runId, query)));
        var lines = database.Scan(connection =>
            WithTerms(connection, loader, connection.FindRun(runId)!, BookLines.Page(connection, runId, query, page))
        );
        var sums = summing.GetAwaiter().GetResult();
        return new BookPage(page.Of(lines, sums.Sum(sum => sum.Lines)), sums);
    }

    private static List<BookLine> WithTerms(
        NpgsqlConnection connection,
        RunLoader loader,
        Run run,
        List<BookLine> lines
    )
    {
        var versions = connection.LastVersions(run, [.. lines.Select(line => line.TradeId)]);
        var bookings = new ChunkLoader(connection, loader, run)
            .Bookings(run, [.. versions.Values])
            .ToDictionary(booking => booking.Trade.TradeId);
        return lines.ConvertAll(line =>
            bookings.GetValueOrDefault(line.TradeId) is { Trade: var trade } booking
                ? line with
                {
                    Notional = booking.RemainingNotional(),
                    Strike = trade.Strike,
                    Expiry = trade.Expiry,
                    End = trade.End,
                    Position = trade.Position,
                    Direction = trade.Direction,
                }
                : line
        );
    }
}
