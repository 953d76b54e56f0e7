using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace BatchValuation.Storage.Schema;

/// <summary>
/// The model from which the migrations are made. Rows travel through <see cref="Access.Sql"/> and binary COPY.
/// </summary>
internal sealed class ValuationContext(string connectionString) : DbContext
{
    public const string MigrationsAssembly = "BatchValuation.Migrations";

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder
            .UseNpgsql(connectionString, npgsql =>
                npgsql.MigrationsAssembly(MigrationsAssembly).MigrationsHistoryTable("migrations", "valuation")
            )
            .UseSnakeCaseNamingConvention();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        // Byte order sorts the same on every server, and fast.
        configurationBuilder.Properties<string>().UseCollation("C");
        configurationBuilder.Properties<Tenor>().HaveConversion<TenorText>();
        configurationBuilder.Properties<CurveTerm>().HaveConversion<CurveTermText>();
        configurationBuilder.Properties<DateList>().HaveConversion<DateListText>();
        configurationBuilder.Properties<NotionalSchedule>().HaveConversion<NotionalScheduleText>();
        configurationBuilder.Properties<RateSchedule>().HaveConversion<RateScheduleText>();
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
        {
            property.SetValueConverter(
                type == typeof(DayCount) ? typeof(DayCountText) : typeof(EnumText<>).MakeGenericType(type)
            );
        }
    }

    private sealed class TenorText()
        : ValueConverter<Tenor, string>(tenor => tenor.ToString(), text => Tenor.Parse(text));

    private sealed class CurveTermText()
        : ValueConverter<CurveTerm, string>(term => term.ToString(), text => CurveTerm.Parse(text));

    private sealed class DayCountText()
        : ValueConverter<DayCount, string>(value => IndexSettings.Spell(value), text => IndexSettings.DayCounts[text]);

    private sealed class DateListText()
        : ValueConverter<DateList, string>(list => list.Text, text => new DateList(text));

    private sealed class NotionalScheduleText()
        : ValueConverter<NotionalSchedule, string>(list => list.Text, text => new NotionalSchedule(text));

    private sealed class RateScheduleText()
        : ValueConverter<RateSchedule, string>(list => list.Text, text => new RateSchedule(text));

    private sealed class EnumText<T>()
        : ValueConverter<T, string>(value => value.Name(), text => EnumNames.Parse<T>(text))
        where T : struct, Enum;
}
