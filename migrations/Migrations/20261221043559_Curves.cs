using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Curves : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropCheckConstraint(
                name: "instrument_is_known",
                schema: "market",
                table: "curve_quotes");

            migrationBuilder.DropCheckConstraint(
                name: "tenor_suits_instrument",
                schema: "market",
                table: "curve_quotes");

            migrationBuilder.DropCheckConstraint(
                name: "value_suits_instrument",
                schema: "market",
                table: "curve_quotes");

            migrationBuilder.AddColumn<string>(
                name: "against",
                schema: "valuation",
                table: "curves",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "convexity",
                schema: "valuation",
                table: "curves",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "convexity_source",
                schema: "valuation",
                table: "curves",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "against",
                schema: "market",
                table: "curve_quotes",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "convexity",
                schema: "market",
                table: "curve_quotes",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "price",
                schema: "market",
                table: "curve_quotes",
                type: "double precision",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "unused_quotes",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    curve = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    instrument = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    quote = table.Column<double>(type: "double precision", nullable: false),
                    error = table.Column<double>(type: "double precision", nullable: true),
                    reason = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.AddCheckConstraint(
                name: "convexity_is_plausible",
                schema: "market",
                table: "curve_quotes",
                sql: "\"convexity\" BETWEEN -0.001 AND 0.01");

            migrationBuilder.AddCheckConstraint(
                name: "instrument_is_known",
                schema: "market",
                table: "curve_quotes",
                sql: "\"instrument\" IN ('zero', 'discount', 'deposit', 'fra', 'swap', 'ois', 'future-1m', 'future-3m', 'basis')");

            migrationBuilder.AddCheckConstraint(
                name: "price_is_plausible",
                schema: "market",
                table: "curve_quotes",
                sql: "\"price\" BETWEEN 50 AND 105");

            migrationBuilder.AddCheckConstraint(
                name: "tenor_suits_instrument",
                schema: "market",
                table: "curve_quotes",
                sql: "(instrument = 'fra') = (tenor LIKE '%Mx%') AND (instrument LIKE 'future%') = (tenor LIKE '____-__') AND (instrument = 'ois' OR tenor NOT LIKE '%-%x%') AND (instrument = 'deposit' OR tenor NOT LIKE '_N')");

            migrationBuilder.AddCheckConstraint(
                name: "value_suits_instrument",
                schema: "market",
                table: "curve_quotes",
                sql: "(instrument = 'discount') = (discount_factor IS NOT NULL) AND (instrument LIKE 'future%') = (price IS NOT NULL) AND num_nonnulls(rate, price, discount_factor) = 1 AND (convexity IS NULL OR price IS NOT NULL) AND (instrument = 'basis') = (against IS NOT NULL)");

            migrationBuilder.CreateIndex(
                name: "ix_unused_quotes_run_id",
                schema: "valuation",
                table: "unused_quotes",
                column: "run_id");

            migrationBuilder.SqlFile("Curves");
        }
    }
}
