using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class LifeCycle : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "counterparty",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "premium",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "premium_date",
                schema: "market",
                table: "trades",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "valid_from",
                schema: "market",
                table: "trades",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "carried_trades",
                schema: "valuation",
                table: "totals",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "fx_effect",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "fx_rate",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "reporting_currency",
                schema: "valuation",
                table: "totals",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "reporting_npv",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "reporting_profit",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "outdated_reason",
                schema: "valuation",
                table: "sign_offs",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "carried_trades",
                schema: "valuation",
                table: "runs",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "revision",
                schema: "valuation",
                table: "runs",
                type: "integer",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "earlier_dates",
                schema: "valuation",
                table: "run_inputs",
                type: "date[]",
                nullable: false,
                defaultValue: new DateOnly[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "event_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "fx_dates",
                schema: "valuation",
                table: "run_inputs",
                type: "date[]",
                nullable: false,
                defaultValue: new DateOnly[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "fx_rate_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long>(
                name: "last_change_id",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<long[]>(
                name: "last_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "mark_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "stray_event_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "unseen_change_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<string>(
                name: "counterparty",
                schema: "valuation",
                table: "prices",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<long>(
                name: "opening_run_id",
                schema: "valuation",
                table: "prices",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "counterparty",
                schema: "valuation",
                table: "pnl",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<long[]>(
                name: "unheld_ids",
                schema: "valuation",
                table: "chunks",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.CreateTable(
                name: "changes",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    input_table = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    index = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    first_date = table.Column<DateOnly>(type: "date", nullable: false),
                    last_date = table.Column<DateOnly>(type: "date", nullable: false),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_changes", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "conversions",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    reporting_currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    rate = table.Column<double>(type: "double precision", nullable: true),
                    previous_rate = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "events",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    @event = table.Column<string>(name: "event", type: "text", nullable: false),
                    notional = table.Column<double>(type: "double precision", nullable: true),
                    amount = table.Column<double>(type: "double precision", nullable: true),
                    payment_date = table.Column<DateOnly>(type: "date", nullable: true),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_events", x => x.id);
                    table.CheckConstraint("amount_is_finite", "\"amount\" BETWEEN -1000000000000000 AND 1000000000000000");
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("event_is_known", "\"event\" IN ('fee', 'unwind', 'exercise', 'abandon', 'terminate')");
                    table.CheckConstraint("notional_is_finite", "\"notional\" BETWEEN -1000000000000000 AND 1000000000000000");
                    table.CheckConstraint("payment_date_is_plausible", "\"payment_date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("trade_id_is_not_blank", "\"trade_id\" <> ''");
                });

            migrationBuilder.CreateTable(
                name: "exercise_checks",
                schema: "valuation",
                columns: table => new
                {
                    key = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    gain = table.Column<double>(type: "double precision", nullable: true),
                    is_best = table.Column<bool>(type: "boolean", nullable: false),
                    caveat = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_exercise_checks", x => x.key);
                });

            migrationBuilder.CreateTable(
                name: "fx_rates",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    pair = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    rate = table.Column<double>(type: "double precision", nullable: false),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_fx_rates", x => x.id);
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("pair_is_two_currencies", "pair ~ '^[A-Z]{6}$' AND left(pair, 3) <> right(pair, 3)");
                    table.CheckConstraint("rate_is_plausible", "\"rate\" BETWEEN 1E-08 AND 100000000");
                });

            migrationBuilder.CreateTable(
                name: "import_results",
                schema: "market",
                columns: table => new
                {
                    import_id = table.Column<long>(type: "bigint", nullable: false),
                    added = table.Column<long>(type: "bigint", nullable: false),
                    corrected = table.Column<long>(type: "bigint", nullable: false),
                    unchanged = table.Column<long>(type: "bigint", nullable: false),
                    withdrawn = table.Column<long>(type: "bigint", nullable: false),
                    snapshot_date = table.Column<DateOnly>(type: "date", nullable: true),
                    undoes = table.Column<long>(type: "bigint", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_import_results", x => x.import_id);
                });

            migrationBuilder.CreateTable(
                name: "marks",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    source = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    npv = table.Column<double>(type: "double precision", nullable: false),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_marks", x => x.id);
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("npv_is_finite", "\"npv\" BETWEEN -1000000000000000 AND 1000000000000000");
                    table.CheckConstraint("source_is_not_blank", "\"source\" <> ''");
                    table.CheckConstraint("trade_id_is_not_blank", "\"trade_id\" <> ''");
                });

            migrationBuilder.CreateTable(
                name: "upcoming",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    due = table.Column<DateOnly>(type: "date", nullable: false),
                    what = table.Column<string>(type: "text", nullable: false),
                    amount = table.Column<double>(type: "double precision", nullable: true),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.AddCheckConstraint(
                name: "premium_date_is_plausible",
                schema: "market",
                table: "trades",
                sql: "\"premium_date\" BETWEEN '1980-01-01' AND '2199-12-31'");

            migrationBuilder.AddCheckConstraint(
                name: "premium_is_finite",
                schema: "market",
                table: "trades",
                sql: "\"premium\" BETWEEN -1000000000000000 AND 1000000000000000");

            migrationBuilder.AddCheckConstraint(
                name: "valid_from_is_plausible",
                schema: "market",
                table: "trades",
                sql: "\"valid_from\" BETWEEN '1980-01-01' AND '2199-12-31'");

            migrationBuilder.CreateIndex(
                name: "ix_changes_first_date_id",
                schema: "market",
                table: "changes",
                columns: new[] { "first_date", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_changes_id",
                schema: "market",
                table: "changes",
                column: "id",
                filter: "last_date > first_date");

            migrationBuilder.CreateIndex(
                name: "ix_conversions_run_id",
                schema: "valuation",
                table: "conversions",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_events_date",
                schema: "market",
                table: "events",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_events_trade_id",
                schema: "market",
                table: "events",
                column: "trade_id");

            migrationBuilder.CreateIndex(
                name: "ix_fx_rates_date",
                schema: "market",
                table: "fx_rates",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_marks_date",
                schema: "market",
                table: "marks",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_upcoming_run_id",
                schema: "valuation",
                table: "upcoming",
                column: "run_id");

            migrationBuilder.SqlFile("TradeViews");
            migrationBuilder.SqlFile("LifeCycleMarket");
            migrationBuilder.SqlFile("LifeCycleReport");
            migrationBuilder.SqlFile("LifeCyclePeriods");
        }
    }
}
