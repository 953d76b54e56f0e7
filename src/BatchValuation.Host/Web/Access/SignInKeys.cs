using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace BatchValuation.Host.Web.Access;

/// <summary>
/// The data protection keys for cookies and antiforgery tokens, shared by all hosts. They are encrypted with the client
/// secret, so a database backup is not enough to forge a cookie. Changing the secret signs everybody out.
/// </summary>
internal sealed class SignInKeys(Database database, string? secret) : IXmlRepository
{
    private const int NonceSize = 12;
    private const int TagSize = 16;

    private readonly byte[] _key = HKDF.DeriveKey(
        HashAlgorithmName.SHA256,
        Encoding.UTF8.GetBytes($"batchval {secret}"),
        32
    );

    public IReadOnlyCollection<XElement> GetAllElements() =>
        [
            .. database
                .Brief.Use(connection =>
                    connection.Values<string>("SELECT sealed FROM valuation.sign_in_keys ORDER BY id")
                )
                .Select(Unseal)
                .OfType<XElement>(),
        ];

    public void StoreElement(XElement element, string friendlyName)
    {
        var plain = Encoding.UTF8.GetBytes(element.ToString());
        var (nonce, tag, cipher) = (
            RandomNumberGenerator.GetBytes(NonceSize),
            new byte[TagSize],
            new byte[plain.Length]
        );
        using var aes = new AesGcm(_key, TagSize);
        aes.Encrypt(nonce, plain, cipher, tag);
        var text = Convert.ToBase64String([.. nonce, .. tag, .. cipher]);
        database.Brief.Use(connection =>
            connection.Execute("INSERT INTO valuation.sign_in_keys (sealed) VALUES ($1)", text)
        );
    }

    // Null if the key was encrypted with another secret.
    private XElement? Unseal(string? text)
    {
        var bytes = Convert.FromBase64String(text!).AsSpan();
        var plain = new byte[bytes.Length - NonceSize - TagSize];
        try
        {
            using var aes = new AesGcm(_key, TagSize);
            aes.Decrypt(bytes[..NonceSize], bytes[(NonceSize + TagSize)..], bytes.Slice(NonceSize, TagSize), plain);
            return XElement.Parse(Encoding.UTF8.GetString(plain));
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }
}
