using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BatchValuation.Storage.Schema;

/// <summary>The input tables. Their constraints guard rows from plain SQL; PostgreSQL sorts NaN above every bound.</summary>
internal static class MarketSchema
{
    private static readonly (string, string)[] VolChecks =
    [
        OneOf<VolType>("vol_type"),
        ("vol_is_a_decimal", $"CASE vol_type WHEN 'normal' THEN {Within("vol", Limits.NormalVol)} ELSE {Within("vol", Limits.LognormalVol)} END"),
        ("shift_suits_vol_type", $"CASE vol_type WHEN 'shifted-lognormal' THEN shift IS NOT NULL AND {Within("shift", Limits.Shift)} ELSE coalesce(shift, 0) = 0 END"),
        Decimal("strike"),
    ];

    public static void Configure(ModelBuilder model)
    {
        var imports = model.Entity<Import>().ToTable("imports", "market");
        imports.Property(i => i.ImportedAt).HasDefaultValueSql("now()");

        Input(
            model, InputTable.Curves, InCalendar("date"), NotBlank("curve"), OneOf<CurveInstrumentType>("instrument"), Decimal("rate"),
            ("discount_factor_is_plausible", Within("discount_factor", Limits.DiscountFactor)),
            ("value_suits_instrument", "(instrument = 'discount') = (discount_factor IS NOT NULL) AND (instrument = 'discount') = (rate IS NULL)"),
            ("tenor_suits_instrument", "(instrument = 'fra') = (tenor LIKE '%x%')"));
        Input(
            model, InputTable.SwaptionVols,
            [
                InCalendar("date"), NotBlank("index"), .. VolChecks, Decimal("forward"), ("offset_is_a_decimal", Within("offset", Limits.Offset)),
                ("offset_or_strike", "(\"offset\" IS NULL) <> (strike IS NULL)"), ("weight_is_not_negative", Within("weight", Limits.Weight)),
            ]);
        Input(model, InputTable.CapVols, [InCalendar("date"), NotBlank("index"), .. VolChecks]);
        Input(model, InputTable.Fixings, InCalendar("date"), NotBlank("index"), Decimal("rate"));
        ConfigureTrades(model);
    }

    private static void ConfigureTrades(ModelBuilder model)
    {
        var trades = Input(
            model, InputTable.Trades, NotBlank("trade_id"), NotBlank("book"), NotBlank("index"), OneOf<TradeType>("type"), OneOf<Position>("position"),
            OneOf<Direction>("direction"), OneOf<Settlement>("settlement"), OneOf<ExerciseStyle>("exercise"), Decimal("strike"), Decimal("spread"),
            InCalendar("start"), InCalendar("end"), InCalendar("expiry"), InCalendar("trade_date"), InCalendar("terminated_on"),
            ("end_after_start", "\"end\" > start"), ("notional_is_positive", $"notional > 0 AND {Within("notional", Limits.Amount)}"),
            ("notional_step_is_finite", Within("notional_step", Limits.Amount)),
            OneOf("fixed_day_count", IndexSettings.DayCounts.Keys), OneOf("floating_day_count", IndexSettings.DayCounts.Keys),
            Months("fixed_tenor"), Months("floating_tenor"), ("payment_lag_is_plausible", "payment_lag BETWEEN 0 AND 10"),
            List("fixed_dates"), List("fixed_payments"), List("floating_dates"), List("floating_payments"), List("exercise_dates"),
            List("notionals", "=[0-9.Ee+-]+"));
        trades.Property(t => t.Position).HasDefaultValueSql("'long'").HasSentinel(Position.Long);
        trades.Property(t => t.Settlement).HasDefaultValueSql("'physical'");
        trades.Property(t => t.Exercise).HasDefaultValueSql("'european'");
        trades.Property(t => t.NotionalStep).HasDefaultValue(0.0);
        trades.Property(t => t.Spread).HasDefaultValue(0.0);
    }

    private static EntityTypeBuilder<TRow> Input<TRow>(ModelBuilder model, InputTable<TRow> table, params (string Name, string Sql)[] checks)
        where TRow : InputRow
    {
        var entity = model.Entity<TRow>().ToTable(table.Name, "market", t => Array.ForEach(checks, c => t.HasCheckConstraint(c.Name, c.Sql)));
        entity.Property<long>("Id").UseIdentityAlwaysColumn();
        entity.Property<long?>("ImportId");
        entity.Property<DateTimeOffset>("RecordedAt").HasDefaultValueSql("now()");
        entity.Property(row => row.Withdrawn).HasDefaultValue(false);
        entity.HasKey("Id");
        if (typeof(TRow) == typeof(Trade))
            entity.HasIndex(nameof(Trade.TradeId), "Id").IsDescending(false, true);
        else
            entity.HasIndex("Date");
        return entity;
    }

    private static string Within(string column, Bounds bounds) => $"\"{column}\" BETWEEN {bounds.Lowest} AND {bounds.Highest}";

    private static (string, string) Decimal(string column) => ($"{column}_is_a_decimal", Within(column, Limits.Rate));

    private static (string, string) NotBlank(string column) => ($"{column}_is_not_blank", $"\"{column}\" <> ''");

    private static (string, string) InCalendar(string column) => ($"{column}_is_plausible", $"\"{column}\" BETWEEN '1980-01-01' AND '2199-12-31'");

    private static (string, string) OneOf<T>(string column)
        where T : struct, Enum => OneOf(column, Names.All<T>());

    private static (string, string) OneOf(string column, IEnumerable<string> names) =>
        ($"{column}_is_known", $"\"{column}\" IN ({string.Join(", ", names.Select(name => $"'{name}'"))})");

    private static (string, string) Months(string column) => ($"{column}_is_months_or_years", $"{column} ~ '^([1-9][0-9]{{0,2}}M|[1-9][0-9]?Y)$'");

    private static (string, string) List(string column, string after = "") =>
        ($"{column}_is_a_list", $"{column} || ' ' ~ '^([0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}{after} )+$'");

    private sealed record Import(long Id, string[] Sources, string ImportedBy, DateTimeOffset ImportedAt);
}
