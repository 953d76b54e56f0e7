using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BatchValuation.Migrations.Migrations
{
    /// <inheritdoc />
    internal partial class Coupons : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropCheckConstraint(
                name: "direction_is_known",
                schema: "market",
                table: "trades");

            migrationBuilder.DropCheckConstraint(
                name: "exercise_is_known",
                schema: "market",
                table: "trades");

            migrationBuilder.DropCheckConstraint(
                name: "fixed_tenor_is_months_or_years",
                schema: "market",
                table: "trades");

            migrationBuilder.DropCheckConstraint(
                name: "floating_tenor_is_months_or_years",
                schema: "market",
                table: "trades");

            migrationBuilder.DropCheckConstraint(
                name: "type_is_known",
                schema: "market",
                table: "trades");

            migrationBuilder.AddColumn<string>(
                name: "averaging",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "business_day_convention",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "calendar",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "cap_rate",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "cap_rates",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "cms_tenor",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "compounding",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "discount_curve",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "exercise_fee",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "first_rate",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "fixing",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "fixing_dates",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "floor_rate",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "floor_rates",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "gearing",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "last_expiry",
                schema: "market",
                table: "trades",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "lockout",
                schema: "market",
                table: "trades",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "lookback",
                schema: "market",
                table: "trades",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "observation_shift",
                schema: "market",
                table: "trades",
                type: "boolean",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "other_dates",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "other_day_count",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "other_index",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "other_payments",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "other_spread",
                schema: "market",
                table: "trades",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "other_tenor",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "payment_calendar",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "roll",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "spreads",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "strikes",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "stub",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "zero_coupon",
                schema: "market",
                table: "trades",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "forward_premium",
                schema: "valuation",
                table: "prices",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddCheckConstraint(
                name: "averaging_is_known",
                schema: "market",
                table: "trades",
                sql: "\"averaging\" IN ('compounded', 'simple')");

            migrationBuilder.AddCheckConstraint(
                name: "business_day_convention_is_known",
                schema: "market",
                table: "trades",
                sql: "\"business_day_convention\" IN ('none', 'following', 'modified-following', 'preceding', 'modified-preceding')");

            migrationBuilder.AddCheckConstraint(
                name: "cap_rate_is_a_decimal",
                schema: "market",
                table: "trades",
                sql: "\"cap_rate\" BETWEEN -1 AND 1");

            migrationBuilder.AddCheckConstraint(
                name: "cap_rates_is_a_list",
                schema: "market",
                table: "trades",
                sql: "cap_rates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9.Ee+-]+ )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "cms_tenor_is_a_tenor",
                schema: "market",
                table: "trades",
                sql: "cms_tenor ~ '^([1-9][0-9]{0,2}[MWD]|[1-9][0-9]?Y)$'");

            migrationBuilder.AddCheckConstraint(
                name: "compounding_is_known",
                schema: "market",
                table: "trades",
                sql: "\"compounding\" IN ('straight', 'flat', 'spread-exclusive')");

            migrationBuilder.AddCheckConstraint(
                name: "direction_is_known",
                schema: "market",
                table: "trades",
                sql: "\"direction\" IN ('payer', 'straddle', 'receiver')");

            migrationBuilder.AddCheckConstraint(
                name: "exercise_fee_is_finite",
                schema: "market",
                table: "trades",
                sql: "\"exercise_fee\" BETWEEN -1000000000000000 AND 1000000000000000");

            migrationBuilder.AddCheckConstraint(
                name: "exercise_is_known",
                schema: "market",
                table: "trades",
                sql: "\"exercise\" IN ('european', 'bermudan', 'american')");

            migrationBuilder.AddCheckConstraint(
                name: "first_rate_is_a_decimal",
                schema: "market",
                table: "trades",
                sql: "\"first_rate\" BETWEEN -1 AND 1");

            migrationBuilder.AddCheckConstraint(
                name: "fixed_tenor_is_a_tenor",
                schema: "market",
                table: "trades",
                sql: "fixed_tenor ~ '^([1-9][0-9]{0,2}[MWD]|[1-9][0-9]?Y)$'");

            migrationBuilder.AddCheckConstraint(
                name: "fixing_dates_is_a_list",
                schema: "market",
                table: "trades",
                sql: "fixing_dates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "fixing_is_known",
                schema: "market",
                table: "trades",
                sql: "\"fixing\" IN ('in-advance', 'in-arrears')");

            migrationBuilder.AddCheckConstraint(
                name: "floating_tenor_is_a_tenor",
                schema: "market",
                table: "trades",
                sql: "floating_tenor ~ '^([1-9][0-9]{0,2}[MWD]|[1-9][0-9]?Y)$'");

            migrationBuilder.AddCheckConstraint(
                name: "floor_rate_is_a_decimal",
                schema: "market",
                table: "trades",
                sql: "\"floor_rate\" BETWEEN -1 AND 1");

            migrationBuilder.AddCheckConstraint(
                name: "floor_rates_is_a_list",
                schema: "market",
                table: "trades",
                sql: "floor_rates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9.Ee+-]+ )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "gearing_is_finite",
                schema: "market",
                table: "trades",
                sql: "\"gearing\" BETWEEN -1000000000000000 AND 1000000000000000");

            migrationBuilder.AddCheckConstraint(
                name: "last_expiry_is_plausible",
                schema: "market",
                table: "trades",
                sql: "\"last_expiry\" BETWEEN '1980-01-01' AND '2199-12-31'");

            migrationBuilder.AddCheckConstraint(
                name: "lockout_is_plausible",
                schema: "market",
                table: "trades",
                sql: "lockout BETWEEN 0 AND 20");

            migrationBuilder.AddCheckConstraint(
                name: "lookback_is_plausible",
                schema: "market",
                table: "trades",
                sql: "lookback BETWEEN 0 AND 20");

            migrationBuilder.AddCheckConstraint(
                name: "other_dates_is_a_list",
                schema: "market",
                table: "trades",
                sql: "other_dates || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "other_day_count_is_known",
                schema: "market",
                table: "trades",
                sql: "\"other_day_count\" IN ('Act/360', 'Act/365F', '30/360', '30E/360', '30U/360', 'Act/Act')");

            migrationBuilder.AddCheckConstraint(
                name: "other_payments_is_a_list",
                schema: "market",
                table: "trades",
                sql: "other_payments || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2} )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "other_spread_is_a_decimal",
                schema: "market",
                table: "trades",
                sql: "\"other_spread\" BETWEEN -1 AND 1");

            migrationBuilder.AddCheckConstraint(
                name: "other_tenor_is_a_tenor",
                schema: "market",
                table: "trades",
                sql: "other_tenor ~ '^([1-9][0-9]{0,2}[MWD]|[1-9][0-9]?Y)$'");

            migrationBuilder.AddCheckConstraint(
                name: "roll_is_known",
                schema: "market",
                table: "trades",
                sql: "\"roll\" IN ('eom', 'imm')");

            migrationBuilder.AddCheckConstraint(
                name: "spreads_is_a_list",
                schema: "market",
                table: "trades",
                sql: "spreads || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9.Ee+-]+ )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "strikes_is_a_list",
                schema: "market",
                table: "trades",
                sql: "strikes || ' ' ~ '^([0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9.Ee+-]+ )+$'");

            migrationBuilder.AddCheckConstraint(
                name: "stub_is_known",
                schema: "market",
                table: "trades",
                sql: "\"stub\" IN ('short-first', 'long-first', 'short-last', 'long-last')");

            migrationBuilder.AddCheckConstraint(
                name: "type_is_known",
                schema: "market",
                table: "trades",
                sql: "\"type\" IN ('swaption', 'swap', 'cancellable-swap', 'fra', 'cap', 'floor', 'zero-bond', 'fixed-bond', 'floating-bond', 'basis-swap', 'collar')");

            migrationBuilder.AddCheckConstraint(
                name: "zero_coupon_is_known",
                schema: "market",
                table: "trades",
                sql: "\"zero_coupon\" IN ('both', 'fixed', 'floating')");

            migrationBuilder.SqlFile("TradeViews");
            migrationBuilder.SqlFile("Coupons");
        }
    }
}
