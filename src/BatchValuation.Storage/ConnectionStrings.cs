using System.Text.RegularExpressions;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage;

/// <summary>Reads a database's address: Npgsql's keywords, or libpq's <c>postgres://</c> form.</summary>
internal static partial class ConnectionStrings
{
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["user"] = "Username",
        ["password"] = "Password",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["application_name"] = "Application Name",
        ["connect_timeout"] = "Timeout",
        ["options"] = "Options",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <exception cref="RefusedException">It is neither. The message does not quote it.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var builder = Address().Match(text.Trim()) is { Success: true } address
                ? FromAddress(address.Groups)
                : new(text);
            if (!string.IsNullOrWhiteSpace(builder.Host))
                return builder;
        }
        catch (Exception e)
            when (e is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // The parser's message may quote the password.
        }

        throw new RefusedException(
            "The connection string was refused. It must look like "
                + "Host=...;Port=...;Database=...;Username=...;Password=... "
                + "or postgres://USER:PASSWORD@HOST:PORT/DATABASE"
        );
    }

    public static bool HasSeveralHosts(this NpgsqlConnectionStringBuilder builder) =>
        builder.Host?.Contains(',') == true;

    private static NpgsqlConnectionStringBuilder FromAddress(GroupCollection parts)
    {
        var builder = new NpgsqlConnectionStringBuilder();
        foreach (var name in (string[])["user", "password", "host", "port", "dbname"])
        {
            if (parts[name].Length > 0)
                builder[Keywords[name]] = Uri.UnescapeDataString(parts[name].Value);
        }

        foreach (
            var pair in parts["query"]
                .Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            var keyword = Keywords.GetValueOrDefault(pair[0])
                ?? throw new RefusedException(
                    $"The address has a parameter other than {string.Join(", ", Keywords.Keys)}."
                );
            var value = Uri.UnescapeDataString(pair[^1]);
            builder[keyword] = pair[0] == "sslmode" ? value.Replace("-", "") : value;
        }

        // Npgsql refuses a choice among one host.
        if (!builder.HasSeveralHosts())
            builder.Remove("Target Session Attributes");
        return builder;
    }

    // Several hosts keep their own ports.
    [GeneratedRegex(
        @"^postgres(?:ql)?://(?:(?<user>[^:@/]*)(?::(?<password>[^@/]*))?@)?"
            + @"(?:(?:(?<host>[^/?,:\[]*)|\[(?<host>[^\]]*)\])(?::(?<port>\d+))?|(?<host>[^/?]*,[^/?]*))"
            + @"(?:/(?<dbname>[^?]*))?(?:\?(?<query>.*))?$"
    )]
    private static partial Regex Address();
}
