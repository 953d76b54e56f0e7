using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Morning : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "acknowledgement_id",
                schema: "valuation",
                table: "warnings",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "new_trades",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "other_events",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "rates",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "smile",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "time",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "vol",
                schema: "valuation",
                table: "totals",
                type: "double precision",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "acknowledgements",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    acknowledged_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    acknowledged_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    comment = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_acknowledgements", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_warnings_run_id_code_subject",
                schema: "valuation",
                table: "warnings",
                columns: new[] { "run_id", "code", "subject" },
                filter: "acknowledgement_id IS NOT NULL");

            migrationBuilder.SqlFile("Morning");
        }
    }
}
