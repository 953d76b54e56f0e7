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
            migrationBuilder.AddColumn<long[]>(
                name: "history_cap_vol_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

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
                    trades_left_out = table.Column<int>(type: "integer", nullable: false)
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
        }
    }
}
