using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Liveness : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "data_stamp",
                schema: "valuation",
                table: "requests",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "due_by",
                schema: "valuation",
                table: "requests",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "repeat_of",
                schema: "valuation",
                table: "requests",
                type: "bigint",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "dropped_files",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    fingerprint = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    report = table.Column<string[]>(type: "text[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_dropped_files", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "hosts",
                schema: "valuation",
                columns: table => new
                {
                    session_name = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    worker = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    seen_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_hosts", x => x.session_name);
                });

            migrationBuilder.CreateTable(
                name: "sign_in_keys",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    @sealed = table.Column<string>(name: "sealed", type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_sign_in_keys", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_requests_data_stamp",
                schema: "valuation",
                table: "requests",
                column: "data_stamp",
                filter: "data_stamp IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_requests_repeat_of",
                schema: "valuation",
                table: "requests",
                column: "repeat_of",
                filter: "repeat_of IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_requests_schedule_id",
                schema: "valuation",
                table: "requests",
                columns: new[] { "schedule", "id" },
                filter: "schedule IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_dropped_files_fingerprint",
                schema: "valuation",
                table: "dropped_files",
                column: "fingerprint",
                unique: true);
        }
    }
}
