using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Web;

internal static class Certificates
{
    /// <summary>The first certificate of a PEM file with its key, and the intermediate ones that follow it.</summary>
    /// <exception cref="RefusedException">They cannot be read.</exception>
    public static (X509Certificate2 Own, X509Certificate2Collection Chain) Load((string Certificate, string Key) files)
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(files.Certificate);
            using var own = X509Certificate2.CreateFromPemFile(files.Certificate, files.Key);
            chain.RemoveAt(0);

            // Windows' SChannel cannot use a key that exists only in memory, as one from PEM does.
            return (X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null), chain);
        }
        catch (Exception e)
            when (e is CryptographicException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            throw new RefusedException($"Access.Tls cannot be read: {e.Message}");
        }
    }
}
