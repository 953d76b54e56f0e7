using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.EndToEnd.Tests.Deployment;

public class RoleTests
{
    [Fact]
    public void Roles_EachCanDoItsOwnWork_AndNoOther()
    {
        using var desk = new Desk(migrated: false);
        desk.Do("db", "migrate");
        desk.Db.Execute(File.ReadAllText(Repository.Path("deploy/roles.sql")));
        var (feed, worker, reader) = (As("feed"), As("worker"), As("reader"));

        Do(feed, "import", Repository.Data("swaptions/input"));
        Do(worker, "run", "--date", "2020-01-16");
        Do(worker, "sign-off", "1");
        Do(reader, "export", "prices", "--date", "2020-01-16");
        Do(reader, "diff", "1", "1");

        const string Insert = "INSERT INTO market.fixings (date, index, rate) VALUES ('2020-01-16', 'X', 0)";
        Assert.All(
            [
                (feed, "SELECT * FROM report.prices"),
                (worker, Insert),
                (worker, "DELETE FROM valuation.sign_offs"),
                (reader, Insert),
                (reader, "SELECT * FROM valuation.prices"),
            ],
            denied =>
            {
                using var database = new Database(denied.Item1);
                Assert.Equal(
                    PostgresErrorCodes.InsufficientPrivilege,
                    Assert.Throws<PostgresException>(() => database.Use(c => c.Execute(denied.Item2))).SqlState
                );
            }
        );

        // Roles belong to the server, which outlives this test.
        string As(string role)
        {
            var builder = new NpgsqlConnectionStringBuilder(desk.Db.ConnectionString)
            {
                Username = $"test_{role}",
                Password = Guid.NewGuid().ToString("N"),
            };
            desk.Db.Execute(
                $"DROP ROLE IF EXISTS {builder.Username}; CREATE USER {builder.Username} PASSWORD "
                    + $"'{builder.Password}' IN ROLE batchval_{role}"
            );
            return builder.ConnectionString;
        }

        static void Do(string connectionString, params string[] arguments)
        {
            var config = Repository.Data("swaptions/config.json");
            InProcess.Run([.. arguments, "--db", connectionString, "--config", config]).Expect(0);
        }
    }
}
