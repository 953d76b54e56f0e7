using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.EnsureSchema(
                name: "valuation");

            migrationBuilder.EnsureSchema(
                name: "market");

            migrationBuilder.CreateTable(
                name: "actions",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    done_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    done_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    action = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    detail = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_actions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "backfills",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    from_date = table.Column<DateOnly>(type: "date", nullable: false),
                    to_date = table.Column<DateOnly>(type: "date", nullable: false),
                    fingerprint = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    requested_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    requested_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    label = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    cancelled_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_backfills", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "calibrations",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    kind = table.Column<string>(type: "text", nullable: false),
                    expiry = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    formula = table.Column<string>(type: "text", nullable: true),
                    method = table.Column<string>(type: "text", nullable: true),
                    forward = table.Column<double>(type: "double precision", nullable: true),
                    expiry_years = table.Column<double>(type: "double precision", nullable: true),
                    alpha = table.Column<double>(type: "double precision", nullable: true),
                    beta = table.Column<double>(type: "double precision", nullable: true),
                    rho = table.Column<double>(type: "double precision", nullable: true),
                    nu = table.Column<double>(type: "double precision", nullable: true),
                    shift = table.Column<double>(type: "double precision", nullable: true),
                    rmse_bp = table.Column<double>(type: "double precision", nullable: true),
                    max_error_bp = table.Column<double>(type: "double precision", nullable: true),
                    sse = table.Column<double>(type: "double precision", nullable: true),
                    iterations = table.Column<int>(type: "integer", nullable: true),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    atm_normal_vol = table.Column<double>(type: "double precision", nullable: true),
                    quality = table.Column<string>(type: "text", nullable: true),
                    negative_density_below = table.Column<double>(type: "double precision", nullable: true),
                    negative_density_above = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "cap_vols",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    maturity = table.Column<string>(type: "text", nullable: false),
                    strike = table.Column<double>(type: "double precision", nullable: true),
                    vol_type = table.Column<string>(type: "text", nullable: false),
                    vol = table.Column<double>(type: "double precision", nullable: false),
                    shift = table.Column<double>(type: "double precision", nullable: true),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_cap_vols", x => x.id);
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("index_is_not_blank", "\"index\" <> ''");
                    table.CheckConstraint("shift_suits_vol_type", "CASE vol_type WHEN 'shifted-lognormal' THEN shift IS NOT NULL AND \"shift\" BETWEEN 0 AND 0.5 ELSE coalesce(shift, 0) = 0 END");
                    table.CheckConstraint("strike_is_a_decimal", "\"strike\" BETWEEN -1 AND 1");
                    table.CheckConstraint("vol_is_a_decimal", "CASE vol_type WHEN 'normal' THEN \"vol\" BETWEEN 1E-05 AND 0.1 ELSE \"vol\" BETWEEN 0.001 AND 10 END");
                    table.CheckConstraint("vol_type_is_known", "\"vol_type\" IN ('normal', 'lognormal', 'shifted-lognormal')");
                });

            migrationBuilder.CreateTable(
                name: "curve_quotes",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    curve = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    instrument = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    rate = table.Column<double>(type: "double precision", nullable: true),
                    discount_factor = table.Column<double>(type: "double precision", nullable: true),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_curve_quotes", x => x.id);
                    table.CheckConstraint("curve_is_not_blank", "\"curve\" <> ''");
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("discount_factor_is_plausible", "\"discount_factor\" BETWEEN 1E-12 AND 5");
                    table.CheckConstraint("instrument_is_known", "\"instrument\" IN ('zero', 'discount', 'deposit', 'fra', 'swap', 'ois')");
                    table.CheckConstraint("rate_is_a_decimal", "\"rate\" BETWEEN -1 AND 1");
                    table.CheckConstraint("tenor_suits_instrument", "(instrument = 'fra') = (tenor LIKE '%x%')");
                    table.CheckConstraint("value_suits_instrument", "(instrument = 'discount') = (discount_factor IS NOT NULL) AND (instrument = 'discount') = (rate IS NULL)");
                });

            migrationBuilder.CreateTable(
                name: "curves",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    curve = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    pillar = table.Column<DateOnly>(type: "date", nullable: false),
                    discount_factor = table.Column<double>(type: "double precision", nullable: false),
                    zero_rate = table.Column<double>(type: "double precision", nullable: false),
                    instrument = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    quote = table.Column<double>(type: "double precision", nullable: false),
                    error = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "fits",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    kind = table.Column<string>(type: "text", nullable: false),
                    expiry = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    strike = table.Column<double>(type: "double precision", nullable: false),
                    offset = table.Column<double>(type: "double precision", nullable: false),
                    market_vol = table.Column<double>(type: "double precision", nullable: false),
                    model_vol = table.Column<double>(type: "double precision", nullable: false),
                    error_bp = table.Column<double>(type: "double precision", nullable: false),
                    excluded = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "fixings",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    rate = table.Column<double>(type: "double precision", nullable: false),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_fixings", x => x.id);
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("index_is_not_blank", "\"index\" <> ''");
                    table.CheckConstraint("rate_is_a_decimal", "\"rate\" BETWEEN -1 AND 1");
                });

            migrationBuilder.CreateTable(
                name: "imports",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    sources = table.Column<string[]>(type: "text[]", nullable: false),
                    imported_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    imported_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_imports", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "model_parameters",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    engine = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    trade_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    parameter = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    until = table.Column<DateOnly>(type: "date", nullable: true),
                    value = table.Column<double>(type: "double precision", nullable: false),
                    rmse_bp = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "pnl",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    previous_run_id = table.Column<long>(type: "bigint", nullable: false),
                    total = table.Column<double>(type: "double precision", nullable: true),
                    time = table.Column<double>(type: "double precision", nullable: true),
                    rates = table.Column<double>(type: "double precision", nullable: true),
                    vol = table.Column<double>(type: "double precision", nullable: true),
                    smile = table.Column<double>(type: "double precision", nullable: true),
                    cash = table.Column<double>(type: "double precision", nullable: true),
                    trade_changes = table.Column<double>(type: "double precision", nullable: true),
                    unexplained = table.Column<double>(type: "double precision", nullable: true),
                    profit = table.Column<double>(type: "double precision", nullable: true),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "prices",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    engine = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    primary = table.Column<bool>(type: "boolean", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    npv = table.Column<double>(type: "double precision", nullable: true),
                    forward = table.Column<double>(type: "double precision", nullable: true),
                    annuity = table.Column<double>(type: "double precision", nullable: true),
                    normal_vol = table.Column<double>(type: "double precision", nullable: true),
                    std_error = table.Column<double>(type: "double precision", nullable: true),
                    dearest_european = table.Column<double>(type: "double precision", nullable: true),
                    switch_value = table.Column<double>(type: "double precision", nullable: true),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    delta = table.Column<double>(type: "double precision", nullable: true),
                    bartlett_delta = table.Column<double>(type: "double precision", nullable: true),
                    gamma = table.Column<double>(type: "double precision", nullable: true),
                    vega = table.Column<double>(type: "double precision", nullable: true),
                    bartlett_vega = table.Column<double>(type: "double precision", nullable: true),
                    theta = table.Column<double>(type: "double precision", nullable: true),
                    dv01 = table.Column<double>(type: "double precision", nullable: true),
                    rho_risk = table.Column<double>(type: "double precision", nullable: true),
                    nu_risk = table.Column<double>(type: "double precision", nullable: true),
                    type = table.Column<string>(type: "text", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.CheckConstraint("npv_unless_failed", "(status = 'failed') = (npv IS NULL) AND npv <> 'NaN'");
                });

            migrationBuilder.CreateTable(
                name: "risk_buckets",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    numbers = table.Column<int[]>(type: "integer[]", nullable: false),
                    amounts = table.Column<double[]>(type: "double precision[]", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "risk_factors",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    number = table.Column<int>(type: "integer", nullable: false),
                    measure = table.Column<string>(type: "text", nullable: false),
                    factor = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    bucket = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "runs",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    settings = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    version = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    fingerprint = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    official = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false),
                    label = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    calibrate_only = table.Column<bool>(type: "boolean", nullable: false),
                    markets = table.Column<string[]>(type: "text[]", nullable: true),
                    previous_run_id = table.Column<long>(type: "bigint", nullable: true),
                    chunks = table.Column<int>(type: "integer", nullable: false),
                    trades = table.Column<int>(type: "integer", nullable: false),
                    failed_trades = table.Column<int>(type: "integer", nullable: false, defaultValue: 0),
                    smiles = table.Column<int>(type: "integer", nullable: false, defaultValue: 0),
                    failed_smiles = table.Column<int>(type: "integer", nullable: false, defaultValue: 0),
                    failed_curves = table.Column<int>(type: "integer", nullable: false, defaultValue: 0),
                    warnings = table.Column<int>(type: "integer", nullable: false, defaultValue: 0),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    created_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    finished_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_runs", x => x.id);
                    table.ForeignKey(
                        name: "fk_runs_runs_previous_run_id",
                        column: x => x.previous_run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "scenarios",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    scenario = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    trade_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    npv = table.Column<double>(type: "double precision", nullable: true),
                    change = table.Column<double>(type: "double precision", nullable: true),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "schedules",
                schema: "valuation",
                columns: table => new
                {
                    name = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    handled_until = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_schedules", x => x.name);
                });

            migrationBuilder.CreateTable(
                name: "swaption_vols",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    expiry = table.Column<string>(type: "text", nullable: false),
                    tenor = table.Column<string>(type: "text", nullable: false),
                    offset = table.Column<double>(type: "double precision", nullable: true),
                    strike = table.Column<double>(type: "double precision", nullable: true),
                    vol_type = table.Column<string>(type: "text", nullable: false),
                    vol = table.Column<double>(type: "double precision", nullable: false),
                    shift = table.Column<double>(type: "double precision", nullable: true),
                    forward = table.Column<double>(type: "double precision", nullable: true),
                    weight = table.Column<double>(type: "double precision", nullable: true),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_swaption_vols", x => x.id);
                    table.CheckConstraint("date_is_plausible", "\"date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("forward_is_a_decimal", "\"forward\" BETWEEN -1 AND 1");
                    table.CheckConstraint("index_is_not_blank", "\"index\" <> ''");
                    table.CheckConstraint("offset_is_a_decimal", "\"offset\" BETWEEN -0.2 AND 0.2");
                    table.CheckConstraint("offset_or_strike", "(\"offset\" IS NULL) <> (strike IS NULL)");
                    table.CheckConstraint("shift_suits_vol_type", "CASE vol_type WHEN 'shifted-lognormal' THEN shift IS NOT NULL AND \"shift\" BETWEEN 0 AND 0.5 ELSE coalesce(shift, 0) = 0 END");
                    table.CheckConstraint("strike_is_a_decimal", "\"strike\" BETWEEN -1 AND 1");
                    table.CheckConstraint("vol_is_a_decimal", "CASE vol_type WHEN 'normal' THEN \"vol\" BETWEEN 1E-05 AND 0.1 ELSE \"vol\" BETWEEN 0.001 AND 10 END");
                    table.CheckConstraint("vol_type_is_known", "\"vol_type\" IN ('normal', 'lognormal', 'shifted-lognormal')");
                    table.CheckConstraint("weight_is_not_negative", "\"weight\" BETWEEN 0 AND 1000000000000");
                });

            migrationBuilder.CreateTable(
                name: "totals",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    currency = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    trades = table.Column<int>(type: "integer", nullable: false),
                    failed_trades = table.Column<int>(type: "integer", nullable: false),
                    npv = table.Column<double>(type: "double precision", nullable: true),
                    dv01 = table.Column<double>(type: "double precision", nullable: true),
                    vega = table.Column<double>(type: "double precision", nullable: true),
                    theta = table.Column<double>(type: "double precision", nullable: true),
                    trades_without_risk = table.Column<int>(type: "integer", nullable: false),
                    profit = table.Column<double>(type: "double precision", nullable: true),
                    unexplained = table.Column<double>(type: "double precision", nullable: true),
                    trades_without_profit = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "trades",
                schema: "market",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    trade_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    book = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    type = table.Column<string>(type: "text", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    notional = table.Column<double>(type: "double precision", nullable: false),
                    start = table.Column<DateOnly>(type: "date", nullable: false),
                    end = table.Column<DateOnly>(type: "date", nullable: false),
                    position = table.Column<string>(type: "text", nullable: false, defaultValueSql: "'long'"),
                    direction = table.Column<string>(type: "text", nullable: true),
                    strike = table.Column<double>(type: "double precision", nullable: true),
                    expiry = table.Column<DateOnly>(type: "date", nullable: true),
                    settlement = table.Column<string>(type: "text", nullable: false, defaultValueSql: "'physical'"),
                    exercise = table.Column<string>(type: "text", nullable: false, defaultValueSql: "'european'"),
                    notional_step = table.Column<double>(type: "double precision", nullable: false, defaultValue: 0.0),
                    spread = table.Column<double>(type: "double precision", nullable: false, defaultValue: 0.0),
                    trade_date = table.Column<DateOnly>(type: "date", nullable: true),
                    terminated_on = table.Column<DateOnly>(type: "date", nullable: true),
                    engine = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    fixed_tenor = table.Column<string>(type: "text", nullable: true),
                    fixed_day_count = table.Column<string>(type: "text", nullable: true),
                    fixed_dates = table.Column<string>(type: "text", nullable: true),
                    fixed_payments = table.Column<string>(type: "text", nullable: true),
                    floating_tenor = table.Column<string>(type: "text", nullable: true),
                    floating_day_count = table.Column<string>(type: "text", nullable: true),
                    floating_dates = table.Column<string>(type: "text", nullable: true),
                    floating_payments = table.Column<string>(type: "text", nullable: true),
                    payment_lag = table.Column<int>(type: "integer", nullable: true),
                    notionals = table.Column<string>(type: "text", nullable: true),
                    exercise_dates = table.Column<string>(type: "text", nullable: true),
                    import_id = table.Column<long>(type: "bigint", nullable: true),
                    recorded_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false, defaultValueSql: "now()"),
                    withdrawn = table.Column<bool>(type: "boolean", nullable: false, defaultValue: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_trades", x => x.id);
                    table.CheckConstraint("book_is_not_blank", "\"book\" <> ''");
                    table.CheckConstraint("direction_is_known", "\"direction\" IN ('payer', 'receiver')");
                    table.CheckConstraint("end_after_start", "\"end\" > start");
                    table.CheckConstraint("end_is_plausible", "\"end\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("exercise_dates_is_a_list", "exercise_dates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");
                    table.CheckConstraint("exercise_is_known", "\"exercise\" IN ('european', 'bermudan')");
                    table.CheckConstraint("expiry_is_plausible", "\"expiry\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("fixed_dates_is_a_list", "fixed_dates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");
                    table.CheckConstraint("fixed_day_count_is_known", "\"fixed_day_count\" IN ('Act/360', 'Act/365F', '30/360', '30E/360', '30U/360', 'Act/Act')");
                    table.CheckConstraint("fixed_payments_is_a_list", "fixed_payments || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");
                    table.CheckConstraint("fixed_tenor_is_months_or_years", "fixed_tenor ~ '^([1-9][0-9]{0,2}M|[1-9][0-9]?Y)$'");
                    table.CheckConstraint("floating_dates_is_a_list", "floating_dates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");
                    table.CheckConstraint("floating_day_count_is_known", "\"floating_day_count\" IN ('Act/360', 'Act/365F', '30/360', '30E/360', '30U/360', 'Act/Act')");
                    table.CheckConstraint("floating_payments_is_a_list", "floating_payments || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");
                    table.CheckConstraint("floating_tenor_is_months_or_years", "floating_tenor ~ '^([1-9][0-9]{0,2}M|[1-9][0-9]?Y)$'");
                    table.CheckConstraint("index_is_not_blank", "\"index\" <> ''");
                    table.CheckConstraint("notional_is_positive", "notional > 0 AND \"notional\" BETWEEN -1000000000000000 AND 1000000000000000");
                    table.CheckConstraint("notional_step_is_finite", "\"notional_step\" BETWEEN -1000000000000000 AND 1000000000000000");
                    table.CheckConstraint("notionals_is_a_list", "notionals || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9.Ee+-]+ )+$'");
                    table.CheckConstraint("payment_lag_is_plausible", "payment_lag BETWEEN 0 AND 10");
                    table.CheckConstraint("position_is_known", "\"position\" IN ('long', 'short')");
                    table.CheckConstraint("settlement_is_known", "\"settlement\" IN ('physical', 'cash-price', 'cash-par-yield')");
                    table.CheckConstraint("spread_is_a_decimal", "\"spread\" BETWEEN -1 AND 1");
                    table.CheckConstraint("start_is_plausible", "\"start\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("strike_is_a_decimal", "\"strike\" BETWEEN -1 AND 1");
                    table.CheckConstraint("terminated_on_is_plausible", "\"terminated_on\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("trade_date_is_plausible", "\"trade_date\" BETWEEN '1980-01-01' AND '2199-12-31'");
                    table.CheckConstraint("trade_id_is_not_blank", "\"trade_id\" <> ''");
                    table.CheckConstraint("type_is_known", "\"type\" IN ('swaption', 'swap', 'cancellable-swap', 'fra', 'cap', 'floor', 'zero-bond', 'fixed-bond', 'floating-bond')");
                });

            migrationBuilder.CreateTable(
                name: "warnings",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    code = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    subject = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    message = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "chunks",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    number = table.Column<int>(type: "integer", nullable: false),
                    trade_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    added_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    removed_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    worker = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    load_seconds = table.Column<double>(type: "double precision", nullable: true),
                    calibrate_seconds = table.Column<double>(type: "double precision", nullable: true),
                    price_seconds = table.Column<double>(type: "double precision", nullable: true),
                    store_seconds = table.Column<double>(type: "double precision", nullable: true),
                    title = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    queue = table.Column<string>(type: "text", nullable: false),
                    ready_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    enqueued_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    job_id = table.Column<long>(type: "bigint", nullable: true),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    max_attempts = table.Column<int>(type: "integer", nullable: false),
                    started_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    done_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_chunks", x => x.id);
                    table.ForeignKey(
                        name: "fk_chunks_runs_run_id",
                        column: x => x.run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "requests",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    settings = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    chunk_size = table.Column<int>(type: "integer", nullable: false),
                    requested_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    status = table.Column<string>(type: "text", nullable: false),
                    force = table.Column<bool>(type: "boolean", nullable: false),
                    label = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    calibrate_only = table.Column<bool>(type: "boolean", nullable: false),
                    markets = table.Column<string[]>(type: "text[]", nullable: true),
                    backfill_id = table.Column<long>(type: "bigint", nullable: true),
                    after_id = table.Column<long>(type: "bigint", nullable: true),
                    schedule = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    deadline = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    late_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    notify_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    run_id = table.Column<long>(type: "bigint", nullable: true),
                    message = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    requested_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    title = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    queue = table.Column<string>(type: "text", nullable: false),
                    ready_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    enqueued_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    job_id = table.Column<long>(type: "bigint", nullable: true),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    max_attempts = table.Column<int>(type: "integer", nullable: false),
                    started_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    done_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_requests", x => x.id);
                    table.ForeignKey(
                        name: "fk_requests_backfill_backfill_id",
                        column: x => x.backfill_id,
                        principalSchema: "valuation",
                        principalTable: "backfills",
                        principalColumn: "id");
                    table.ForeignKey(
                        name: "fk_requests_runs_run_id",
                        column: x => x.run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.SetNull);
                });

            migrationBuilder.CreateTable(
                name: "run_engines",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    index = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    engine = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_run_engines", x => new { x.run_id, x.index, x.engine });
                    table.ForeignKey(
                        name: "fk_run_engines_runs_run_id",
                        column: x => x.run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "run_inputs",
                schema: "valuation",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    curve_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    swaption_vol_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    cap_vol_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    fixing_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    history_curve_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    history_swaption_vol_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    previous_swaption_vol_ids = table.Column<long[]>(type: "bigint[]", nullable: false),
                    previous_cap_vol_ids = table.Column<long[]>(type: "bigint[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_run_inputs", x => x.run_id);
                    table.ForeignKey(
                        name: "fk_run_inputs_runs_run_id",
                        column: x => x.run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "sign_offs",
                schema: "valuation",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    signed_by = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    signed_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    comment = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_sign_offs", x => x.id);
                    table.ForeignKey(
                        name: "fk_sign_offs_runs_run_id",
                        column: x => x.run_id,
                        principalSchema: "valuation",
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "ix_calibrations_run_id_index_kind_expiry_tenor",
                schema: "valuation",
                table: "calibrations",
                columns: new[] { "run_id", "index", "kind", "expiry", "tenor" });

            migrationBuilder.CreateIndex(
                name: "ix_cap_vols_date",
                schema: "market",
                table: "cap_vols",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_chunks_ready_at",
                schema: "valuation",
                table: "chunks",
                column: "ready_at",
                filter: "done_at IS NULL");

            migrationBuilder.CreateIndex(
                name: "ix_chunks_run_id_number",
                schema: "valuation",
                table: "chunks",
                columns: new[] { "run_id", "number" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_curve_quotes_date",
                schema: "market",
                table: "curve_quotes",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_curves_run_id",
                schema: "valuation",
                table: "curves",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_fits_run_id",
                schema: "valuation",
                table: "fits",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_fixings_date",
                schema: "market",
                table: "fixings",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_model_parameters_run_id_trade_id",
                schema: "valuation",
                table: "model_parameters",
                columns: new[] { "run_id", "trade_id" });

            migrationBuilder.CreateIndex(
                name: "ix_pnl_run_id_trade_id",
                schema: "valuation",
                table: "pnl",
                columns: new[] { "run_id", "trade_id" });

            migrationBuilder.CreateIndex(
                name: "ix_prices_run_id_trade_id",
                schema: "valuation",
                table: "prices",
                columns: new[] { "run_id", "trade_id" });

            migrationBuilder.CreateIndex(
                name: "ix_requests_after_id",
                schema: "valuation",
                table: "requests",
                column: "after_id");

            migrationBuilder.CreateIndex(
                name: "ix_requests_backfill_id",
                schema: "valuation",
                table: "requests",
                column: "backfill_id");

            migrationBuilder.CreateIndex(
                name: "ix_requests_notify_at",
                schema: "valuation",
                table: "requests",
                column: "notify_at",
                filter: "notify_at IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_requests_ready_at",
                schema: "valuation",
                table: "requests",
                column: "ready_at",
                filter: "done_at IS NULL");

            migrationBuilder.CreateIndex(
                name: "ix_requests_run_id",
                schema: "valuation",
                table: "requests",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_risk_buckets_run_id_trade_id",
                schema: "valuation",
                table: "risk_buckets",
                columns: new[] { "run_id", "trade_id" });

            migrationBuilder.CreateIndex(
                name: "ix_risk_factors_run_id_number",
                schema: "valuation",
                table: "risk_factors",
                columns: new[] { "run_id", "number" });

            migrationBuilder.CreateIndex(
                name: "ix_runs_date",
                schema: "valuation",
                table: "runs",
                column: "date",
                unique: true,
                filter: "official");

            migrationBuilder.CreateIndex(
                name: "ix_runs_date_id",
                schema: "valuation",
                table: "runs",
                columns: new[] { "date", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_runs_previous_run_id",
                schema: "valuation",
                table: "runs",
                column: "previous_run_id");

            migrationBuilder.CreateIndex(
                name: "ix_runs_status",
                schema: "valuation",
                table: "runs",
                column: "status",
                filter: "status = 'running'");

            migrationBuilder.CreateIndex(
                name: "ix_scenarios_run_id_trade_id",
                schema: "valuation",
                table: "scenarios",
                columns: new[] { "run_id", "trade_id" });

            migrationBuilder.CreateIndex(
                name: "ix_sign_offs_run_id",
                schema: "valuation",
                table: "sign_offs",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_swaption_vols_date",
                schema: "market",
                table: "swaption_vols",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_totals_run_id",
                schema: "valuation",
                table: "totals",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_trades_trade_id_id",
                schema: "market",
                table: "trades",
                columns: new[] { "trade_id", "id" },
                descending: new[] { false, true });

            migrationBuilder.CreateIndex(
                name: "ix_warnings_run_id",
                schema: "valuation",
                table: "warnings",
                column: "run_id");

            migrationBuilder.SqlFile("InitialMarket");
            migrationBuilder.SqlFile("InitialReport");
        }
    }
}
