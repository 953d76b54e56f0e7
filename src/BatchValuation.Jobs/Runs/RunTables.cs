using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Jobs.Runs;

/// <summary>Every table that a run exports: the stored ones, and the cash flows, which are worked out on demand.</summary>
internal static class RunTables
{
    public static IEnumerable<string> Names => Exports.Tables.Append(CashFlowExport.Name);

    /// <summary>A large book's cash flows are more rows than a sheet can hold.</summary>
    public static IEnumerable<string> InWorkbook => Exports.Tables;

    /// <summary>The rows stream from the connection as they are enumerated.</summary>
    public static Table Read(NpgsqlConnection connection, string table, IReadOnlyList<Run> runs) =>
        table == CashFlowExport.Name ? CashFlowExport.Read(connection, runs) : Exports.Read(connection, table, runs);

    /// <summary>One page of one run's rows, each by column name.</summary>
    public static Paged<Dictionary<string, object?>> Read(
        NpgsqlConnection connection,
        string table,
        long runId,
        PageRequest page
    ) =>
        table == CashFlowExport.Name
            ? Page(CashFlowExport.Read(connection, [connection.PublishedRun(runId)]), page)
            : Exports.Read(connection, table, runId, page);

    private static Paged<Dictionary<string, object?>> Page(Table table, PageRequest page)
    {
        List<Dictionary<string, object?>> items = [];
        var total = 0L;
        foreach (var row in table.Rows)
        {
            if (total++ / page.Size == page.Page - 1)
                items.Add(table.Columns.Zip(row).ToDictionary());
        }

        return page.Of(items, total);
    }
}
