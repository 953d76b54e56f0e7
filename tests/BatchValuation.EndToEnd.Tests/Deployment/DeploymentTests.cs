using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using BatchValuation.Storage;

namespace BatchValuation.EndToEnd.Tests.Deployment;

public sealed class DeploymentTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void PgBouncer_InTransactionMode_IsRefusedByName_AndInSessionModeWorks()
    {
        var (own, port) = (ConnectionStrings.Parse(_desk.Db.ConnectionString), WebhookListener.FreePort());
        var target =
            $"host={own.Host} port={own.Port} dbname={own.Database} user={own.Username} password={own.Password}";
        var settings = _desk.Folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            shared = {target} pool_mode=transaction
            kept = {target} pool_mode=session
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            """
        );
        var program = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, "pgbouncer"))
            .First(File.Exists);
        using var pooler = Process.Start(
            program,
            ["--quiet", .. Environment.IsPrivilegedProcess ? ["--user", "nobody"] : Array.Empty<string>(), settings]
        );
        try
        {
            _desk.Address = $"postgres://any@127.0.0.1:{port}/shared";
            Wait.Until(() => _desk.Try("runs").ExitCode == 0, "PgBouncer takes connections");
            _desk.Load("swaptions");
            Assert.Contains("transaction mode", _desk.Try("run", "--date", "2020-01-16").Expect(2).Errors);
            Assert.Contains("mend  pooler", _desk.Try("doctor").Expect(1).Output);

            _desk.Address = $"postgres://any@127.0.0.1:{port}/kept";
            _desk.Do("run", "--date", "2020-01-16");
        }
        finally
        {
            pooler.Kill();
        }
    }

    [Fact]
    public void SixteenThreads_StayWithinTheirConnections_BusyAndIdle()
    {
        const string Count =
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND application_name "
            + "IN (SELECT session_name FROM valuation.hosts)";
        _desk.Generate("2024-03-04", "2024-03-05", trades: 60);
        _desk.Configure("""{ "Worker": { "Threads": 16, "ChunkSize": 2 } }""");
        _desk.Do("backfill", "--from", "2024-03-04", "--to", "2024-03-05", "--no-wait");
        _desk.Start("worker").Ready();

        Wait.Until(
            () =>
            {
                Assert.InRange(_desk.Db.Scalar<long>(Count), 0, (2 * 16) + 17);
                return _desk.Db.Scalar<long>("SELECT count(*) FROM report.runs WHERE official") == 2;
            },
            "the backfill ends"
        );
        Wait.Until(() => _desk.Db.Scalar<long>(Count) is > 0 and <= 11, "the idle connections are closed");
    }

    [Fact]
    public async Task Tls_SendsTheIntermediateCertificate()
    {
        using var root = Issue("root", null);
        using var middle = Issue("middle", root);
        using var leaf = Issue("localhost", middle);
        var files = new
        {
            Certificate = _desk.Folder.Write(
                "chain.pem",
                $"{leaf.ExportCertificatePem()}\n{middle.ExportCertificatePem()}"
            ),
            Key = _desk.Folder.Write("key.pem", leaf.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()),
        };
        _desk.Configure(JsonSerializer.Serialize(new { Access = new { Tls = files } }));
        var port = WebhookListener.FreePort();
        _desk.Start("worker", "--urls", $"https://127.0.0.1:{port}").Ready();

        using var client = new TcpClient("127.0.0.1", port);
        await using var tls = new SslStream(client.GetStream());
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        await tls.AuthenticateAsClientAsync(
            new SslClientAuthenticationOptions { TargetHost = "localhost", CertificateChainPolicy = policy }
        );
        Assert.Equal("CN=localhost", tls.RemoteCertificate!.Subject);
    }

    [Fact]
    public void SystemWithoutTimeZones_RefusesOnlyTheScheduler_AndTheDoctorSaysWhatToMend()
    {
        Assert.Contains("There is nothing to mend", _desk.Do("doctor", "--drop-folder", _desk.Folder.Root).Output);
        _desk.Db.Execute(
            $"ALTER DATABASE {ConnectionStrings.Parse(_desk.Db.ConnectionString).Database} SET "
                + "statement_timeout = '20s'"
        );

        Do(0, "runs");
        Assert.Contains("Install tzdata", Do(2, "serve", "--urls", Desk.AnyPort));
        Assert.Equal(
            ["timeouts", "schedule eur-close", "drop folder"],
            Regex
                .Matches(Do(1, "doctor", "--drop-folder", _desk.Folder.Path("absent")), "mend  (.*?):")
                .Select(match => match.Groups[1].Value)
        );

        string Do(int exitCode, params string[] arguments)
        {
            using var process = new Batchval(
                [.. arguments, "--db", _desk.Db.ConnectionString],
                ("TZDIR", _desk.Folder.Root)
            );
            return process.Expect(exitCode).Output + process.Errors;
        }
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(name != "localhost", false, 0, true));
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]).CopyWithPrivateKey(key);
    }
}
