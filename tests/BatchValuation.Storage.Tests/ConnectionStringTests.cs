using BatchValuation.Valuation;

namespace BatchValuation.Storage.Tests;

[Trait("Speed", "Quick")]
public class ConnectionStringTests
{
    [Theory]
    [InlineData(
        "postgres://ann:p%40ss%3B@db.example:6432/risk?sslmode=verify-full",
        "Username=ann;Password=\"p@ss;\";Host=db.example;Port=6432;Database=risk;SSL Mode=VerifyFull"
    )]
    [InlineData(
        "postgresql://a:1,b:2/risk?target_session_attrs=read-write",
        "Host=a:1,b:2;Database=risk;Target Session Attributes=read-write"
    )]
    [InlineData("postgres://[::1]:5433/risk?target_session_attrs=primary", "Host=::1;Port=5433;Database=risk")]
    [InlineData("postgres:///risk?host=/run/postgresql", "Database=risk;Host=/run/postgresql")]
    public void Parse_AnAddress_GivesItsKeywords(string address, string keywords) =>
        Assert.Equal(keywords, ConnectionStrings.Parse(address).ConnectionString);

    [Theory]
    [InlineData("postgres://ann:secret@db/risk?sslmod=require")]
    [InlineData("postgres://ann:secret@db:port/risk")]
    public void Parse_ABadAddress_IsRefusedWithoutItsPassword(string address) =>
        Assert.DoesNotContain(
            "secret",
            Assert.Throws<RefusedException>(() => ConnectionStrings.Parse(address)).Message
        );
}
