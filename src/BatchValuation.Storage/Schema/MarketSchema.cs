using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using Microsoft.EntityFrameworkCore;

namespace BatchValuation.Storage.Schema;

/// <summary>The input tables, and the logs of imports and changes.</summary>
internal static class MarketSchema
{
    public static void Configure(ModelBuilder model)
    {
        foreach (var table in InputTable.All)
            Input(model, table);
        model.Entity<TradeEvent>().HasIndex(e => e.TradeId);
        ConfigureTrades(model);

        var imports = model.Entity<Import>().ToTable("imports", "market");
        imports.Property(i => i.ImportedAt).HasDefaultValueSql("now()");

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
        var trades = model.Entity<Trade>();
        trades.HasIndex(nameof(Trade.TradeId), "Id").IsDescending(false, true);
        foreach (var term in TradeTerm.All)
        {
            if (term.Default is Enum choice)
                trades.Property(term.Property).HasDefaultValueSql($"'{EnumNames.Spell(choice)}'").HasSentinel(choice);
            else if (term.Default is { } value)
                trades.Property(term.Property).HasDefaultValue(value);
        }
    }

    private static void Input(ModelBuilder model, InputTable table)
    {
        var entity = model.Entity(table.RowType);
        entity.ToTable(table.Name, "market", t =>
            Array.ForEach(table.Constraints(), c => t.HasCheckConstraint(c.Name, c.Sql))
        );
        entity.Property<long>("Id").UseIdentityAlwaysColumn();
        entity.Property<long?>("ImportId");
        entity.Property<DateTimeOffset>("RecordedAt").HasDefaultValueSql("now()");
        entity.Property(nameof(InputRow.Withdrawn)).HasDefaultValue(false);
        entity.HasKey("Id");
        if (table.IsDated)
            entity.HasIndex("Date");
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

    /// <summary>The valuation dates that one statement's rows bear on, and the first of its trades. Triggers write it.</summary>
    private sealed record Change(
        long Id,
        string InputTable,
        string? Index,
        DateOnly FirstDate,
        DateOnly LastDate,
        DateTimeOffset RecordedAt,
        string[]? TradeIds,
        DateOnly[]? TradeDates
    );

    private sealed record Import(long Id, string[] Sources, string ImportedBy, DateTimeOffset ImportedAt);
}
