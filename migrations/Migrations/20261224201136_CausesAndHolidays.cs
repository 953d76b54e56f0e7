using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class CausesAndHolidays : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "currency",
                schema: "valuation",
                table: "warnings",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "impact",
                schema: "valuation",
                table: "warnings",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "severity",
                schema: "valuation",
                table: "warnings",
                type: "text",
                nullable: false,
                defaultValueSql: "'check'");

            migrationBuilder.AddColumn<int>(
                name: "trades",
                schema: "valuation",
                table: "warnings",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "moneyness_bp",
                schema: "valuation",
                table: "upcoming",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string[]>(
                name: "overnight_indices",
                schema: "valuation",
                table: "run_inputs",
                type: "text[]",
                nullable: false,
                defaultValue: new string[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "previous_fx_rate_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "skipped_curve_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<long[]>(
                name: "stray_mark_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<string>(
                name: "failure_reason",
                schema: "valuation",
                table: "prices",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "root_cause",
                schema: "valuation",
                table: "prices",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "change",
                schema: "valuation",
                table: "pnl",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "failed_at",
                schema: "valuation",
                table: "chunks",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "trade_dates",
                schema: "market",
                table: "changes",
                type: "date[]",
                nullable: true);

            migrationBuilder.AddColumn<string[]>(
                name: "trade_ids",
                schema: "market",
                table: "changes",
                type: "text[]",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "holiday_lists",
                schema: "valuation",
                columns: table => new
                {
                    digest = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    holidays = table.Column<DateOnly[]>(type: "date[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_holiday_lists", x => x.digest);
                });

            migrationBuilder.CreateTable(
                name: "warning_parts",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    code = table.Column<string>(type: "text", nullable: false),
                    subject = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    message = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    impact = table.Column<double>(type: "double precision", nullable: true),
                    materiality = table.Column<double>(type: "double precision", nullable: false),
                    trades = table.Column<int>(type: "integer", nullable: false),
                    trade_ids = table.Column<string[]>(type: "text[]", nullable: false),
                    impacts = table.Column<double[]>(type: "double precision[]", nullable: false),
                    terms = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    profit = table.Column<double>(type: "double precision", nullable: true),
                    batch = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    folded_from = table.Column<int>(type: "integer", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "warning_trades",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    code = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    subject = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    message = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    rank = table.Column<int>(type: "integer", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    impact = table.Column<double>(type: "double precision", nullable: true),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateIndex(
                name: "ix_warning_parts_run_id",
                schema: "valuation",
                table: "warning_parts",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_warning_trades_run_id",
                schema: "valuation",
                table: "warning_trades",
                column: "run_id");

            migrationBuilder.SqlFile("CausesAndHolidaysData");
            migrationBuilder.SqlFile("CausesAndHolidaysDefinitions");
        }
    }
}
