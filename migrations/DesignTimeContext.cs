using BatchValuation.Storage.Schema;
using Microsoft.EntityFrameworkCore.Design;

namespace BatchValuation.Migrations;

/// <summary>For dotnet-ef, which makes migrations and their script without connecting.</summary>
internal sealed class DesignTimeContext : IDesignTimeDbContextFactory<ValuationContext>
{
    public ValuationContext CreateDbContext(string[] args) => new("Host=localhost");
}
