using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using static BatchValuation.Storage.Schema.Checks;

namespace BatchValuation.Storage.Schema;

/// <summary>The input tables. Their constraints guard rows from plain SQL.</summary>
internal static class MarketSchema
{
    private static readonly (string, string)[] VolChecks =
    [
        OneOf<VolType>("vol_type"),
        (
            "vol_is_a_decimal",
            $"CASE vol_type WHEN 'normal' THEN {Within("vol", InputLimits.NormalVol)} ELSE "
                + $"{Within("vol", InputLimits.LognormalVol)} END"
        ),
        (
            "shift_suits_vol_type",
            "CASE vol_type WHEN 'shifted-lognormal' THEN shift IS NOT NULL "
                + $"AND {Within("shift", InputLimits.Shift)} ELSE coalesce(shift, 0) = 0 END"
        ),
        Decimal("strike"),
    ];

    public static void Configure(ModelBuilder model)
    {
        var imports = model.Entity<Import>().ToTable("imports", "market");
        imports.Property(i => i.ImportedAt).HasDefaultValueSql("now()");

        Input(
            model,
            InputTable.Curves,
            InCalendar("date"),
            NotBlank("curve"),
            OneOf<CurveInstrumentType>("instrument"),
            Decimal("rate"),
            ("discount_factor_is_plausible", Within("discount_factor", InputLimits.DiscountFactor)),
            (
                "value_suits_instrument",
                "(instrument = 'discount') = (discount_factor IS NOT NULL) "
                    + "AND (instrument LIKE 'future%') = (price IS NOT NULL) AND num_nonnulls(rate, price, "
                    + "discount_factor) = 1 "
                    + "AND (convexity IS NULL OR price IS NOT NULL) AND (instrument = 'basis') = (against IS NOT NULL)"
            ),
            ("price_is_plausible", Within("price", InputLimits.FuturePrice)),
            ("convexity_is_plausible", Within("convexity", InputLimits.Convexity)),
            (
                "tenor_suits_instrument",
                "(instrument = 'fra') = (tenor LIKE '%Mx%') AND (instrument LIKE 'future%') = (tenor LIKE '____-__') "
                    + "AND (instrument = 'ois' OR tenor NOT LIKE '%-%x%') AND (instrument = 'deposit' OR tenor "
                    + "NOT LIKE '_N')"
            )
        );
        Input(
            model,
            InputTable.SwaptionVols,
            [
                InCalendar("date"),
                NotBlank("index"),
                .. VolChecks,
                Decimal("forward"),
                ("offset_is_a_decimal", Within("offset", InputLimits.Offset)),
                ("offset_or_strike", "(\"offset\" IS NULL) <> (strike IS NULL)"),
                ("weight_is_not_negative", Within("weight", InputLimits.Weight)),
            ]
        );
        Input(model, InputTable.CapVols, [InCalendar("date"), NotBlank("index"), .. VolChecks]);
        Input(model, InputTable.Fixings, InCalendar("date"), NotBlank("index"), Decimal("rate"));
        ConfigureTrades(model);
        ConfigureLifeCycle(model);
    }

    private static void ConfigureLifeCycle(ModelBuilder model)
    {
        Input(
                model,
                InputTable.Events,
                InCalendar("date"),
                NotBlank("trade_id"),
                OneOf<EventType>("event"),
                InCalendar("payment_date"),
                Finite("notional"),
                Finite("amount")
            )
            .HasIndex(e => e.TradeId);
        Input(
            model,
            InputTable.FxRates,
            InCalendar("date"),
            ("pair_is_two_currencies", "pair ~ '^[A-Z]{6}$' AND left(pair, 3) <> right(pair, 3)"),
            ("rate_is_plausible", Within("rate", InputLimits.FxRate))
        );
        Input(model, InputTable.Marks, InCalendar("date"), NotBlank("trade_id"), NotBlank("source"), Finite("npv"));

        var results = model.Entity<ImportOutcome>().ToTable("import_results", "market");
        results.HasKey(result => result.ImportId);
        results.Property(result => result.ImportId).ValueGeneratedNever();

        var changes = model.Entity<Change>().ToTable("changes", "market");
        changes.Property(change => change.RecordedAt).HasDefaultValueSql("now()");
        changes.HasIndex(change => new { change.FirstDate, change.Id });
        changes.HasIndex(change => change.Id).HasFilter("last_date > first_date");
    }

    private static void ConfigureTrades(ModelBuilder model)
    {
        var trades = Input(
            model,
            InputTable.Trades,
            [.. TradeTerm.All.SelectMany(ChecksOf), ("end_after_start", "\"end\" > start")]
        );
        foreach (var term in TradeTerm.All)
        {
            if (term.Default is Enum choice)
                trades.Property(term.Property).HasDefaultValueSql($"'{EnumNames.Spell(choice)}'").HasSentinel(choice);
            else if (term.Default is { } value)
                trades.Property(term.Property).HasDefaultValue(value);
        }
    }

    private static (string Name, string Sql)[] ChecksOf(TradeTerm term)
    {
        var (column, type, declared) = (term.Name, term.Type, term.Declaration);

        return type switch
        {
            _ when type == typeof(string) => declared.IsRequired ? [NotBlank(column)] : [],
            _ when type == typeof(bool) => [],
            _ when type == typeof(DateOnly) => [InCalendar(column)],
            _ when type == typeof(int) => [($"{column}_is_plausible", $"{column} BETWEEN 0 AND {declared.MostDays}")],
            _ when type == typeof(Tenor) => [IsTenor(column)],
            _ when type == typeof(DateList) => [List(column)],
            _ when type == typeof(NotionalSchedule) || type == typeof(RateSchedule) => [List(column, "=[0-9.Ee+-]+")],
            _ when type == typeof(DayCount) => [OneOf(column, IndexSettings.DayCounts.Keys)],
            _ when type.IsEnum => [OneOf(column, Enum.GetValues(type).Cast<Enum>().Select(EnumNames.Spell))],
            _ when declared.IsRate => [Decimal(column)],
            _ when declared.IsRequired =>
            [
                ($"{column}_is_positive", $"{column} > 0 AND {Within(column, InputLimits.Amount)}"),
            ],
            _ => [Finite(column)],
        };
    }

    private static EntityTypeBuilder<TRow> Input<TRow>(
        ModelBuilder model,
        InputTable<TRow> table,
        params (string Name, string Sql)[] checks
    )
        where TRow : InputRow
    {
        var entity = model
            .Entity<TRow>()
            .ToTable(table.Name, "market", t => Array.ForEach(checks, c => t.HasCheckConstraint(c.Name, c.Sql)));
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

    private sealed record ImportOutcome(
        long ImportId,
        long Added,
        long Corrected,
        long Unchanged,
        long Withdrawn,
        DateOnly? SnapshotDate,
        long? Undoes
    );

    /// <summary>The valuation dates that one statement's rows bear on. Triggers write it.</summary>
    private sealed record Change(
        long Id,
        string InputTable,
        string? Index,
        DateOnly FirstDate,
        DateOnly LastDate,
        DateTimeOffset RecordedAt
    );

    private sealed record Import(long Id, string[] Sources, string ImportedBy, DateTimeOffset ImportedAt);
}
