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

            migrationBuilder.SqlFile("CausesAndHolidaysData");
            migrationBuilder.SqlFile("CausesAndHolidaysDefinitions");
        }
    }
}
