using Npgsql;

namespace BatchValuation.Storage.Access;

/// <summary>Statements with positional parameters ($1, $2). Users' text travels only in those.</summary>
internal static class Sql
{
    /// <summary>Adds up money as the views do: as numerics, whose sum does not depend on the order of the rows.</summary>
    public static string Sum(string column) => $"sum(\"{column}\"::numeric)::float8";

    /// <summary>Each such sum under its column's name.</summary>
    public static string Sums(params string[] columns) =>
        string.Join(", ", columns.Select(column => $"{Sum(column)} AS \"{column}\""));

    public static NpgsqlCommand Command(
        this NpgsqlConnection connection,
        string sql,
        params ReadOnlySpan<object?> values
    )
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in values)
            command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }

    /// <summary>Gives the number of rows changed.</summary>
    public static int Execute(this NpgsqlConnection connection, string sql, params ReadOnlySpan<object?> values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteNonQuery();
    }

    /// <summary>The first value of the first row; the type's default when there is none.</summary>
    public static T? Scalar<T>(this NpgsqlConnection connection, string sql, params ReadOnlySpan<object?> values) =>
        connection.Values<T>(sql, values).FirstOrDefault();

    /// <summary>The first column.</summary>
    public static List<T?> Values<T>(this NpgsqlConnection connection, string sql, params ReadOnlySpan<object?> values)
    {
        using var command = connection.Command(sql, values);
        using var reader = command.ExecuteReader();
        List<T?> list = [];
        while (reader.Read())
            list.Add(reader.IsDBNull(0) ? default : Codec<T>.Instance.Read(reader, 0));
        return list;
    }

    public static List<TRow> Query<TRow>(
        this NpgsqlConnection connection,
        string sql,
        params ReadOnlySpan<object?> values
    )
        where TRow : class
    {
        using var command = connection.Command(sql, values);
        using var reader = command.ExecuteReader();
        return [.. RowShape<TRow>.Read(reader)];
    }

    /// <summary>For very many rows. The query gives the record's columns in their order, and takes no parameters.</summary>
    public static List<TRow> Copy<TRow>(this NpgsqlConnection connection, string sql)
        where TRow : class
    {
        using var reader = new CopyReader(connection, sql);
        return [.. reader.Rows<TRow>()];
    }
}
