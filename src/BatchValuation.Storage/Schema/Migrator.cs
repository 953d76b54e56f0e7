using System.Reflection;
using BatchValuation.Storage.Access;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;

namespace BatchValuation.Storage.Schema;

/// <summary>
/// Brings a database to this program's schema. The check is plain SQL, so that most commands never load EF Core's
/// model.
/// </summary>
internal static class Migrator
{
    public static IReadOnlyList<string> Known { get; } =
    [
        .. Assembly
            .Load(ValuationContext.MigrationsAssembly)
            .GetTypes()
            .Select(type => type.GetCustomAttribute<MigrationAttribute>()?.Id)
            .OfType<string>()
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>
    /// Applies the migrations that are missing, and gives their names. Hosts that start together take turns.
    /// </summary>
    /// <exception cref="StorageException">The database is newer than the program.</exception>
    public static List<string> Migrate(Database database)
    {
        using var connection = database.Open();
        if (Missing(connection, database).Count == 0)
            return [];
        Pooler.RequireOwnSessions(database);
        using var turn = connection.SessionLock(LockKind.Schema, 0);
        var missing = Missing(connection, database);
        if (missing.Count > 0)
            Apply(database);
        return missing;
    }

    private static void Apply(Database database)
    {
        using var context = new ValuationContext(database.ConnectionString);
        context.Database.SetCommandTimeout(TimeSpan.FromHours(6));
        context.Database.Migrate();
    }

    public static List<string> Missing(NpgsqlConnection connection, Database database)
    {
        var applied = connection.Scalar<bool>("SELECT to_regclass('valuation.migrations') IS NOT NULL")
            ? connection
                .Values<string>("SELECT migration_id FROM valuation.migrations ORDER BY 1")
                .OfType<string>()
                .ToList()
            : [];
        return applied.Except(Known).LastOrDefault() is { } unknown
            ? throw new StorageException(
                $"The database at {database.Name} is newer than this program: it has the migration {unknown}. "
                    + "Upgrade batchval."
            )
            : [.. Known.Except(applied)];
    }
}
