using BatchValuation.Storage.Schema;
using Microsoft.EntityFrameworkCore;

namespace BatchValuation.Storage.Tests.Schema;

public class MigrationTests
{
    private const string Shape = """
        SELECT concat_ws(' ', table_schema, table_name, column_name, data_type, is_nullable, column_default)
            FROM information_schema.columns
        WHERE table_schema IN ('market', 'valuation', 'report')
        UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname IN ('market', 'valuation')
        UNION ALL SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1
        """;

    [Fact]
    public void Model_HasNoChangeWithoutAMigration()
    {
        using var context = new ValuationContext("Host=localhost");

        Assert.False(context.Database.HasPendingModelChanges());
    }

    [Fact]
    public void Script_RunTwice_GivesTheSchemaOfTheMigrations()
    {
        using var scripted = new TestDatabase(migrated: false);
        using var migrated = new TestDatabase();
        var script = File.ReadAllText(Repository.Path("migrations/schema.sql"));

        scripted.Execute(script);
        scripted.Execute(script);

        Assert.Empty(Migrator.Migrate(scripted.Database));
        Assert.Equal(migrated.Values<string>(Shape), scripted.Values<string>(Shape));
    }

    [Fact]
    public void Migrate_DatabaseNewerThanTheProgram_IsRefused()
    {
        using var db = new TestDatabase();
        db.Execute("INSERT INTO valuation.migrations VALUES ('29990101000000_Future', '99.0')");

        Assert.Contains(
            "newer than this program",
            Assert.Throws<StorageException>(() => Migrator.Migrate(db.Database)).Message
        );
    }
}
