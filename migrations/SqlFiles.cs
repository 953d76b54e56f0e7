using Microsoft.EntityFrameworkCore.Migrations;

namespace BatchValuation.Migrations;

/// <summary>
/// Views, functions and triggers, which EF Core does not model. A file in Sql/ is part of the migration that runs it.
/// </summary>
internal static class SqlFiles
{
    public static void SqlFile(this MigrationBuilder migration, string name)
    {
        using var reader = new StreamReader(typeof(SqlFiles).Assembly.GetManifestResourceStream(name)!);
        migration.Sql(reader.ReadToEnd());
    }
}
