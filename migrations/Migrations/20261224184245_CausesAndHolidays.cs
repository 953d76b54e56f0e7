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
            migrationBuilder.AddColumn<string[]>(
                name: "overnight_indices",
                schema: "valuation",
                table: "run_inputs",
                type: "text[]",
                nullable: false,
                defaultValue: new string[0]);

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

            migrationBuilder.SqlFile("CausesAndHolidaysData");
            migrationBuilder.SqlFile("CausesAndHolidaysDefinitions");
        }
    }
}
