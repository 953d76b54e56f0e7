using System.Data;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>Which runs to export: one run, or the run that each date of a range stands for.</summary>
/// <param name="Label">Takes what-if runs with this label in place of the official ones.</param>
internal sealed record RunSelection(long? RunId, DateOnly? From, DateOnly? To, string? Label = null);

/// <summary>Published results as plain tables, read from the documented views.</summary>
internal static class Exports
{
    private static readonly Dictionary<string, Source> Sources = ResultTable
        .All.Where(table => table.Reach == Reach.Export)
        .Select(table => new Source(
            table.Name,
            () => table == ResultTable.Warnings ? RowShape<WarningLine>.ColumnList : table.ColumnList,
            table.Order,
            table.NeedsNoBook
        ))
        .Append(
            new Source("sensitivities", () => "trade_id, measure, factor, bucket, value", "trade_id, number", false)
        )
        .Append(
            new Source(
                "sensitivity_totals",
                () => "book, currency, measure, factor, bucket, value",
                "currency, book, number",
                false
            )
        )
        .Append(new Source("backtest", () => RowShape<BacktestLine>.ColumnList, BacktestLine.Order, false))
        .Append(new Source("attribution", () => RowShape<AttributionLine>.ColumnList, BacktestLine.Order, false))
        .Append(new Source("period_pnl", () => RowShape<PeriodLine>.ColumnList, PeriodLine.Order, false))
        .Append(
            new Source(
                "counterparty_totals",
                () => "counterparty, currency, trades, failed_trades, npv, dv01, vega, profit, trades_without_profit",
                "currency, counterparty",
                false
            )
        )
        .Append(
            new Source("mark_gaps", () => "trade_id, source, npv, mark, gap, book, currency", "trade_id, source", false)
        )
        .Append(
            new Source(
                "trades",
                () => string.Join(", ", TradeTerm.All.Select(term => $"\"{term.Name}\"").Append("events")),
                "trade_id",
                false
            )
        )
        .ToDictionary(source => source.View.Replace('_', '-'));

    public static IEnumerable<string> Tables => Sources.Keys;

    /// <summary>
    /// By date. A date that has only been calibrated stands for that run in the tables that need no book; the caller
    /// can tell by its label.
    /// </summary>
    /// <exception cref="RefusedException">There is none.</exception>
    public static List<Run> Runs(NpgsqlConnection connection, RunSelection selection, string table)
    {
        if (selection.RunId is { } id)
            return [connection.PublishedRun(id)];
        var runs = connection.Query<Run>(
            $"""
            SELECT DISTINCT ON (date) * FROM valuation.runs
            WHERE date BETWEEN $1 AND $2 AND {RunStore.Published} AND (label = $3::text OR ($3 IS NULL AND (official
                OR (calibrate_only AND $4))))
            ORDER BY date, official DESC, id DESC
            """,
            selection.From,
            selection.To,
            selection.Label,
            Sources.GetValueOrDefault(table)?.NeedsNoBook ?? false
        );
        var dates =
            selection.From == selection.To ? $"for {selection.From:O}" : $"from {selection.From:O} to {selection.To:O}";
        return runs.Count > 0
            ? runs
            : throw new RefusedException(
                $"There is no finished run {dates}{(selection.Label is { } label ? $" labelled '{label}'" : "")}. 'batchval runs' lists them."
            );
    }

    /// <summary>The rows stream from the connection as they are enumerated.</summary>
    public static Table Read(NpgsqlConnection connection, string table, IReadOnlyList<Run> runs)
    {
        var source = Sources[table];
        return Query(
            connection,
            table,
            $"SELECT date, run_id, {source.Columns()} FROM report.{source.View} WHERE run_id = $1 "
                + $"ORDER BY {source.Order}",
            [.. runs.Select(run => new object?[] { run.Id })]
        );
    }

    /// <summary>One page of one run's rows, each by column name.</summary>
    public static Paged<Dictionary<string, object?>> Read(
        NpgsqlConnection connection,
        string table,
        long runId,
        PageRequest page
    )
    {
        var source = Sources[table];
        var matching = $"FROM report.{source.View} WHERE run_id = $1";
        var rows = Query(
            connection,
            table,
            $"SELECT date, run_id, {source.Columns()} {matching} ORDER BY {source.Order} {page.Sql}",
            [runId]
        );
        return page.Of(
            [.. rows.Rows.Select(row => rows.Columns.Zip(row).ToDictionary())],
            connection.Scalar<long>($"SELECT count(*) {matching}", runId)
        );
    }

    /// <summary>One query's rows, run once for each set of parameters.</summary>
    public static Table Query(NpgsqlConnection connection, string name, string sql, params object?[][] parameterSets)
    {
        using var command = connection.Command(sql, parameterSets[0]);
        using var schema = command.ExecuteReader(CommandBehavior.SchemaOnly);
        return new Table(
            name,
            [.. Enumerable.Range(0, schema.FieldCount).Select(schema.GetName)],
            parameterSets.SelectMany(Rows)
        );

        IEnumerable<object?[]> Rows(object?[] parameters)
        {
            using var query = connection.Command(sql, parameters);
            using var reader = query.ExecuteReader();
            while (reader.Read())
            {
                var row = new object?[reader.FieldCount];
                for (var i = 0; i < row.Length; i++)
                    row[i] = reader.IsDBNull(i) ? null : reader.GetValue(i);
                yield return row;
            }
        }
    }

    private sealed record Source(string View, Func<string> Columns, string Order, bool NeedsNoBook);
}
