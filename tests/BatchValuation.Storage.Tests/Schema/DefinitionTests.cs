using BatchValuation.Storage.Inputs;

namespace BatchValuation.Storage.Tests.Schema;

public class DefinitionTests
{
    private const string Defined = """
        SELECT schemaname || '.' || viewname AS name, definition FROM pg_views
        WHERE schemaname IN ('market', 'valuation', 'report')
        UNION ALL SELECT pronamespace::regnamespace || '.' || proname, pg_get_functiondef(oid) FROM pg_proc
        WHERE pronamespace::regnamespace::text IN ('market', 'valuation', 'report')
        UNION ALL SELECT 'market.triggers', string_agg(pg_get_triggerdef(oid), '; ' ORDER BY tgrelid, tgname)
        FROM pg_trigger WHERE NOT tgisinternal
        """;

    [Fact]
    public void Definitions_AreOneFileEach_WithTheTextThatTheMigrationsLeave()
    {
        using var db = new TestDatabase();
        var files = Directory.GetFiles(Repository.Path("migrations/Definitions"));
        const string Texts = $"SELECT name || definition FROM ({Defined}) d ORDER BY 1";
        var migrated = db.Values<string>(Texts);

        foreach (var file in files)
            db.Execute(File.ReadAllText(file));

        Assert.Equal(
            files.Select(Path.GetFileNameWithoutExtension).Order(),
            db.Values<string>($"SELECT name FROM ({Defined}) d").Order()
        );
        Assert.Equal(migrated, db.Values<string>(Texts));
    }

    [Fact]
    public void RunInputsView_ShowsEverySetThatARunFreezes()
    {
        var view = File.ReadAllText(Repository.Path("migrations/Definitions/report.run_inputs.sql"));

        // Stray events and marks are among the events and marks.
        Assert.Equal(
            ["stray_event_ids", "stray_mark_ids"],
            RunInputs.Sets.Select(set => set.Column).Where(column => !view.Contains($"i.{column}"))
        );
    }

    [Fact]
    public void InputTables_AllRefuseChangesAndLogAdditions()
    {
        using var db = new TestDatabase();

        Assert.All(["append_only", "log_change"], trigger =>
            Assert.Equal(
                InputTable.All.Select(table => $"market.{table.Name}").Order(),
                db.Values<string>("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = $1", trigger).Order()
            )
        );
    }
}
