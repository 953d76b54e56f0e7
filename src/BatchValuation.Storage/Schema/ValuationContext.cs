using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace BatchValuation.Storage.Schema;

/// <summary>The model from which the migrations are made. Rows travel through <see cref="Access.Sql"/> and binary COPY.</summary>
internal sealed class ValuationContext(string connectionString) : DbContext
{
    public const string MigrationsAssembly = "BatchValuation.Migrations";

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseNpgsql(connectionString, npgsql => npgsql.MigrationsAssembly(MigrationsAssembly).MigrationsHistoryTable("migrations", "valuation"))
        .UseSnakeCaseNamingConvention();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        // Byte order sorts the same on every server, and fast.
        configurationBuilder.Properties<string>().UseCollation("C");
        configurationBuilder.Properties<Tenor>().HaveConversion<TenorText>();
        configurationBuilder.Properties<CurveTerm>().HaveConversion<CurveTermText>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        MarketSchema.Configure(modelBuilder);
        RunSchema.Configure(modelBuilder);
        ResultSchema.Configure(modelBuilder);
        foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
            StoreEnumByName(property);
    }

    private static void StoreEnumByName(IMutableProperty property)
    {
        var type = Nullable.GetUnderlyingType(property.ClrType) ?? property.ClrType;
        if (type.IsEnum)
            property.SetValueConverter(typeof(EnumText<>).MakeGenericType(type));
    }

    private sealed class TenorText() : ValueConverter<Tenor, string>(tenor => tenor.ToString(), text => Tenor.Parse(text));

    private sealed class CurveTermText() : ValueConverter<CurveTerm, string>(term => term.ToString(), text => CurveTerm.Parse(text));

    private sealed class EnumText<T>() : ValueConverter<T, string>(value => value.Name(), text => Names.Parse<T>(text))
        where T : struct, Enum;
}
