using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Var : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "predicted",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "prediction_gap",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<long[]>(
                name: "history_cap_vol_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<double[]>(
                name: "bucket_amounts",
                schema: "valuation",
                table: "prices",
                type: "double precision[]",
                nullable: true);

            migrationBuilder.AddColumn<short[]>(
                name: "bucket_numbers",
                schema: "valuation",
                table: "prices",
                type: "smallint[]",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_predicted",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_rates",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_smile",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_time",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_total",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_unexplained",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "pnl_vol",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "predicted",
                schema: "valuation",
                table: "pnl",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "prediction_gap",
                schema: "valuation",
                table: "pnl",
                type: "double precision",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "market_pnl",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    pnl = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "var",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    converted = table.Column<bool>(type: "boolean", nullable: false),
                    days = table.Column<int>(type: "integer", nullable: false),
                    var = table.Column<double>(type: "double precision", nullable: true),
                    expected_shortfall = table.Column<double>(type: "double precision", nullable: true),
                    failed_days = table.Column<int>(type: "integer", nullable: false),
                    trades_left_out = table.Column<int>(type: "integer", nullable: false),
                    worst_date = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "var_contributors",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    converted = table.Column<bool>(type: "boolean", nullable: false),
                    scenario_date = table.Column<DateOnly>(type: "date", nullable: false),
                    day_rank = table.Column<int>(type: "integer", nullable: false),
                    trade_rank = table.Column<int>(type: "integer", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    pnl = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "var_parts",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    first_trade = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    converted = table.Column<bool>(type: "boolean", nullable: false),
                    day_numbers = table.Column<int[]>(type: "integer[]", nullable: false),
                    amounts = table.Column<double[]>(type: "double precision[]", nullable: false),
                    failures = table.Column<int[]>(type: "integer[]", nullable: false),
                    trades_left_out = table.Column<int>(type: "integer", nullable: false),
                    loser_ids = table.Column<string[]>(type: "text[]", nullable: false),
                    losers = table.Column<int[]>(type: "integer[]", nullable: false),
                    losses = table.Column<double[]>(type: "double precision[]", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "var_pnl",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    converted = table.Column<bool>(type: "boolean", nullable: false),
                    scenario_date = table.Column<DateOnly>(type: "date", nullable: false),
                    pnl = table.Column<double>(type: "double precision", nullable: true),
                    failed_trades = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateIndex(
                name: "ix_market_pnl_run_id",
                schema: "valuation",
                table: "market_pnl",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_var_run_id",
                schema: "valuation",
                table: "var",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_var_contributors_run_id",
                schema: "valuation",
                table: "var_contributors",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_var_parts_run_id",
                schema: "valuation",
                table: "var_parts",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_var_pnl_run_id",
                schema: "valuation",
                table: "var_pnl",
                column: "run_id");

            migrationBuilder.SqlFile("Var");
            migrationBuilder.SqlFile("Prediction");
        }
    }
}
