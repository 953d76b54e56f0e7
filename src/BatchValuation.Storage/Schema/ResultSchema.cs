using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;
using Microsoft.EntityFrameworkCore;

namespace BatchValuation.Storage.Schema;

/// <summary>
/// The result tables. They have no foreign key to their run, since checking one for each row would slow COPY several
/// times.
/// </summary>
internal static class ResultSchema
{
    public static void Configure(ModelBuilder model)
    {
        foreach (var table in ResultTable.Stored)
        {
            var entity = model.Entity(table.RowType).ToTable(table.Name, "valuation").HasNoKey();
            entity.Property<long>("RunId").HasColumnOrder(0);
            entity.HasIndex(["RunId", .. table.Indexed]);
        }

        var prices = model.Entity<PriceRow>();
        prices.ToTable(t =>
            t.HasCheckConstraint("npv_unless_failed", "(status = 'failed') = (npv IS NULL) AND npv <> 'NaN'")
        );
        prices.Property<short[]?>("BucketNumbers");
        prices.Property<double[]?>("BucketAmounts");
        foreach (var (name, _) in TradeRows.PnlColumns)
            prices.Property<double?>(name);

        var warnings = model.Entity<WarningRow>();
        warnings.Property(warning => warning.Code).UseCollation("C");
        warnings.Property(warning => warning.Severity).HasDefaultValueSql("'check'").HasSentinel(Severity.Check);
        model.Entity<WarningTradeRow>().Property(trade => trade.Code).UseCollation("C");
        warnings.Property<long?>("AcknowledgementId");
        warnings.Property<double?>("AcknowledgedGap");
        warnings.HasIndex("RunId", "Code", "Subject").HasFilter("acknowledgement_id IS NOT NULL");

        model.Entity<Acknowledgement>().ToTable("acknowledgements", "valuation");
        model.Entity<ActionRecord>().ToTable("actions", "valuation");
    }
}
