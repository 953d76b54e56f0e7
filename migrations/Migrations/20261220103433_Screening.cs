using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Screening : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "notice_days",
                schema: "market",
                table: "trades",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<long[]>(
                name: "previous_curve_ids",
                schema: "valuation",
                table: "run_inputs",
                type: "bigint[]",
                nullable: false,
                defaultValue: new long[0]);

            migrationBuilder.AddColumn<double>(
                name: "quote_gap",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "cap_fits",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    maturity = table.Column<string>(type: "text", nullable: false),
                    strike = table.Column<double>(type: "double precision", nullable: false),
                    atm = table.Column<bool>(type: "boolean", nullable: false),
                    market_vol = table.Column<double>(type: "double precision", nullable: false),
                    premium_bp = table.Column<double>(type: "double precision", nullable: false),
                    miss_bp = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.AddCheckConstraint(
                name: "notice_days_is_plausible",
                schema: "market",
                table: "trades",
                sql: "notice_days BETWEEN 0 AND 250");

            migrationBuilder.CreateIndex(
                name: "ix_cap_fits_run_id",
                schema: "valuation",
                table: "cap_fits",
                column: "run_id");

            migrationBuilder.SqlFile("TradeViews");
            migrationBuilder.SqlFile("Screening");
        }
    }
}
