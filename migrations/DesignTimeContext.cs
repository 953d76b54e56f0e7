using BatchValuation.Storage.Schema;
using Microsoft.EntityFrameworkCore.Design;

namespace BatchValuation.Migrations;

/// <summary>For dotnet-ef, which must find no server: it would undo a migration there that it removes.</summary>
internal sealed class DesignTimeContext : IDesignTimeDbContextFactory<ValuationContext>
{
    public ValuationContext CreateDbContext(string[] args) => new("Host=/nonexistent");
}
