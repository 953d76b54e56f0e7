using BatchValuation.Storage.Runs;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BatchValuation.Storage.Schema;

/// <summary>
/// The result tables. They have no foreign key to their run, since checking one for each row would slow COPY several
/// times.
/// </summary>
internal static class ResultSchema
{
    public static void Configure(ModelBuilder model)
    {
        var prices = Result(model, ResultTable.Prices, "TradeId");
        prices.ToTable(t =>
            t.HasCheckConstraint("npv_unless_failed", "(status = 'failed') = (npv IS NULL) AND npv <> 'NaN'")
        );

        prices.Property<short[]?>("BucketNumbers");
        prices.Property<double[]?>("BucketAmounts");
        foreach (var (name, _) in TradeRows.PnlColumns)
            prices.Property<double?>(name);

        Result(model, ResultTable.Calibrations, "Index", "Kind", "Expiry", "Tenor");
        Result(model, ResultTable.Fits);
        Result(model, ResultTable.CapFits);
        Result(model, ResultTable.VarParts);
        Result(model, ResultTable.TotalParts);
        Result(model, ResultTable.MarketPnl);
        Result(model, ResultTable.Var);
        Result(model, ResultTable.VarPnl);
        Result(model, ResultTable.VarContributors);
        Result(model, ResultTable.UnusedQuotes);
        Result(model, ResultTable.Curves);
        Result(model, ResultTable.ModelParameters, "TradeId");
        var warnings = Result(model, ResultTable.Warnings);
        warnings.Property(warning => warning.Code).UseCollation("C");
        warnings.Property<long?>("AcknowledgementId");
        warnings.Property<double?>("AcknowledgedGap");
        warnings.HasIndex("RunId", "Code", "Subject").HasFilter("acknowledgement_id IS NOT NULL");
        model.Entity<Acknowledgement>().ToTable("acknowledgements", "valuation");
        Result(model, ResultTable.Totals);
        Result(model, ResultTable.Pnl, "TradeId");
        Result(model, ResultTable.Scenarios, "TradeId");
        Result(model, ResultTable.Upcoming);
        Result(model, ResultTable.Conversions);
        Result(model, ResultTable.RiskFactors, "Number");
        Result(model, ResultTable.RiskBuckets, "TradeId");
        model.Entity<ActionRecord>().ToTable("actions", "valuation");
    }

    private static EntityTypeBuilder<TRow> Result<TRow>(
        ModelBuilder model,
        ResultTable<TRow> table,
        params string[] indexed
    )
        where TRow : class
    {
        var entity = model.Entity<TRow>().ToTable(table.Name, "valuation").HasNoKey();
        entity.Property<long>("RunId").HasColumnOrder(0);
        entity.HasIndex(["RunId", .. indexed]);
        return entity;
    }
}
