using Microsoft.EntityFrameworkCore.Migrations;

namespace BatchValuation.Migrations;

/// <summary>
/// What EF Core does not model. A file in Sql/ is part of the migration that runs it, and is never edited once that is
/// released. The current text of each view and function is in Definitions/.
/// </summary>
internal static class SqlFiles
{
    public static void SqlFile(this MigrationBuilder migration, string name)
    {
        using var reader = new StreamReader(typeof(SqlFiles).Assembly.GetManifestResourceStream(name)!);
        migration.Sql(reader.ReadToEnd());
    }
}
