using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Storage.Tests.Access;

public sealed class CodecTests
{
    // A column that is mostly null would otherwise fail only on the day that it has a value.
    [Fact]
    public void Codec_EveryColumnThatIsCopied_HasAWriter()
    {
        var rows = typeof(ResultTable)
            .GetFields()
            .Concat(typeof(InputTable).GetFields())
            .Select(field => field.FieldType)
            .Where(type => type.IsClass && type.IsGenericType)
            .Select(type => type.GenericTypeArguments[0])
            .ToList();

        Assert.True(rows.Count >= 15, $"Only {rows.Count} tables were found.");
        Assert.All(rows.SelectMany(row => row.GetProperties()).Where(column => column.CanWrite), column =>
        {
            var readOnly = typeof(Codec<>).MakeGenericType(
                Nullable.GetUnderlyingType(column.PropertyType) ?? column.PropertyType
            );
            Assert.IsNotType(readOnly, readOnly.GetProperty(nameof(Codec<>.Instance))!.GetValue(null));
        });
    }

    [Fact]
    public void Copy_ReadsWhatTheDatabaseSends_AlsoBeyondItsBuffer()
    {
        using var db = new TestDatabase();

        var rows = db.Database.Use(connection =>
            connection.Copy<Sent>(
                """
                SELECT repeat('é€', n * n), 'Aa', 'BB', date '1999-12-31' + n, nullif(n, 2) / 4::float8, n = 1,
                    ARRAY[n, -1]::smallint[], array_fill(0.5::float8, ARRAY[n - 1])
                FROM generate_series(1, 100) n
                """
            )
        );

        Assert.Equal(100, rows.Count);
        Assert.All(rows, (row, i) =>
        {
            var n = i + 1;
            Assert.Equal(string.Concat(Enumerable.Repeat("é€", n * n)), row.Text);
            Assert.Equal(("Aa", "BB", new DateOnly(1999, 12, 31).AddDays(n)), (row.One, row.SameHash, row.Date));
            Assert.Equal((n == 2 ? null : n / 4.0, n == 1), (row.Number, row.IsFirst));
            Assert.Equal([n, -1], row.Numbers);
            Assert.Equal(Enumerable.Repeat(0.5, i), row.Amounts);
        });
    }

    [Fact]
    public void Copy_ThatFailsHalfWay_GivesTheErrorAndNoRows()
    {
        using var db = new TestDatabase();
        using var connection = db.Database.Open();

        var error = Assert.Throws<PostgresException>(() =>
            connection.Copy<Lone>("SELECT 1 / (n - 9000) FROM generate_series(1, 10000) n")
        );

        Assert.Equal(PostgresErrorCodes.DivisionByZero, error.SqlState);
        Assert.Equal([new Lone(7)], connection.Copy<Lone>("SELECT 7"));
    }

    // A worker waits an outage out, where any other error would fail the run.
    [Theory]
    [InlineData("pg_terminate_backend(pg_backend_pid())::int")]
    [InlineData("length(pg_sleep(60)::text)")]
    public void Copy_ThatIsCutOffOrFallsSilent_IsAnOutage(string trouble)
    {
        using var db = new TestDatabase();
        using var impatient = new Database($"{db.Database.ConnectionString};Command Timeout=1");
        using var connection = impatient.Open();

        var error = Record.Exception(() =>
            connection.Copy<Lone>(
                $"SELECT CASE WHEN n = 9000 THEN {trouble} ELSE n END FROM generate_series(1, 99000) n"
            )
        );

        Assert.True(error is not null && Database.IsOutage(error), $"{error}");
    }

    private sealed record Lone(int Number);

    private sealed record Sent(
        string Text,
        string One,
        string SameHash,
        DateOnly Date,
        double? Number,
        bool IsFirst,
        int[] Numbers,
        double[] Amounts
    );
}
