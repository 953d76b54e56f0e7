using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Tests.Inputs;

public sealed class MarketTableTests : IDisposable
{
    private const string Vol =
        """INSERT INTO market.swaption_vols (date, index, expiry, tenor, "offset", vol_type, vol) VALUES ('2020-01-16', 'X', """;
    private const string Curve =
        "INSERT INTO market.curve_quotes (date, curve, instrument, tenor, rate) VALUES ('2020-01-16', 'X', ";
    private const string Trade =
        """INSERT INTO market.trades (trade_id, book, type, index, notional, start, "end") VALUES ('T', 'B', """;
    private static readonly DateOnly Date = new(2020, 1, 16);
    private static readonly SwaptionVol Quote = new(
        Date,
        "X",
        Tenor.Parse("1Y"),
        Tenor.Parse("5Y"),
        0.0025,
        null,
        VolType.Normal,
        0.005
    );

    private readonly TestDatabase _db = new();

    public void Dispose() => _db.Dispose();

    [Fact]
    public void Insert_BadRowsAndAnyChange_AreRefused()
    {
        _db.Execute(Vol + "'1Y', '5Y', 0, 'normal', 0.005)");
        string[] statements =
        [
            Vol + "'1Y', '5Y', 0, 'normal', 47.1)",
            Vol + "'1Y', '5Y', 0, 'normal', 'NaN')",
            Vol + "'1Y', '5Y', 25, 'normal', 0.005)",
            Vol + "'1Y', '5Y', NULL, 'normal', 0.005)",
            Vol + "'soon', '5Y', 0, 'normal', 0.005)",
            Vol + "'1Y', '5Y', 0, 'black', 0.2)",
            Vol + "'1Y', '5Y', 0, 'shifted-lognormal', 0.2)",
            Curve + "'zero', '1Y', 'Infinity')",
            Curve + "'zero', '1Y', NULL)",
            Curve + "'fra', '1Y', 0.01)",
            Curve + "'fra', '12x6', 0.01)",
            Curve + "'discount', '1Y', 0.99)",
            Curve + "'zero', '2021-02-30', 0.01)",
            Trade + "'option', 'X', 1, '2020-01-01', '2021-01-01')",
            Trade + "'swap', 'X', -1, '2020-01-01', '2021-01-01')",
            Trade + "'swap', 'X', 1, '2020-01-01', '2019-01-01')",
            Trade + "'swap', 'X', 1, '2020-01-01', 'infinity')",
            "UPDATE market.swaption_vols SET vol = 0.006",
            "DELETE FROM market.swaption_vols",
            "TRUNCATE market.swaption_vols",
        ];

        Assert.All(statements, sql =>
            Assert.Matches("^2[23]", Assert.Throws<PostgresException>(() => _db.Execute(sql)).SqlState)
        );
    }

    [Fact]
    public void Insert_OtherSpellingOfAKey_CorrectsTheImportedRow_AndKeepsIt()
    {
        Import(Quote);
        _db.Execute(Vol + "'12m', '60M', 25 * 0.0001::float8 + 1e-18, 'normal', 0.006)");

        Assert.Equal([Quote with { Vol = 0.006 }], Current());
        Assert.Equal(2, _db.Scalar<long>("SELECT count(*) FROM market.swaption_vols"));
    }

    [Fact]
    public void Import_Again_StoresOnlyWhatChanged()
    {
        var other = Quote with { Offset = null, Strike = 0.01 };

        Assert.Equal(new ImportCounts(2, 0, 0), Import(Quote, other));
        Assert.Equal(new ImportCounts(1, 1, 1), Import(Quote, other with { Vol = 0.007 }, Quote with { Offset = 0 }));
        Assert.Equal(new ImportCounts(0, 1, 0), Import(other));
        Assert.Equal(new ImportCounts(0, 1, 0), Import(Quote with { Withdrawn = true }));
        Assert.Equal([Quote with { Offset = 0 }, other], Current());
    }

    [Fact]
    public void Import_FailingAfterSomeRows_StoresNothing()
    {
        Assert.Throws<InvalidDataException>(() => Importer.Import(_db.Database, Rows(), [], "test"));

        Assert.Equal(
            0,
            _db.Scalar<long>(
                "SELECT (SELECT count(*) FROM market.swaption_vols) + (SELECT count(*) FROM market.imports)"
            )
        );

        static IEnumerable<InputRow> Rows()
        {
            yield return Quote;
            yield return new Fixing(Date, "X", 0.01);
            throw new InvalidDataException();
        }
    }

    [Fact]
    public void Take_LowerIdCommittedLater_IsNotInTheEarlierFreeze()
    {
        using var slow = _db.Database.Open();
        using var transaction = slow.BeginTransaction();
        slow.Execute(Vol + "'2Y', '5Y', 0, 'normal', 0.005)");
        Import(Quote);

        var before = Freeze(Date);
        transaction.Commit();

        Assert.Equal([Quote], _db.Database.Use(c => before.Load(c, Date)).SwaptionVols);
        Assert.NotEqual(before.Fingerprint(), Freeze(Date).Fingerprint());
    }

    [Fact]
    public void Take_Book_IsAsItStoodOnTheDate()
    {
        Import(
            new Trade("T", "B", TradeType.ZeroBond, "X", 1, Date, Date.AddYears(5))
            {
                TradeDate = Date,
                TerminatedOn = Date.AddDays(2),
            }
        );

        Assert.Equal([0, 1, 1, 0], Enumerable.Range(-1, 4).Select(days => Freeze(Date.AddDays(days)).TradeIds.Length));
    }

    [Fact]
    public void Take_TradeWithLongPeriodsOfItsOwn_BringsItsOldFixings()
    {
        var swap = new Trade("T", "B", TradeType.Swap, "X", 1, Date.AddYears(-2), Date.AddYears(1));
        Import(swap, new Fixing(swap.Start, "X", 0.01));
        Assert.Empty(Freeze(Date)[InputTable.Fixings]);

        Import(swap with { FloatingTenor = Tenor.Parse("3Y") });

        Assert.Single(Freeze(Date)[InputTable.Fixings]);
    }

    private ImportCounts Import(params InputRow[] rows) => Importer.Import(_db.Database, rows, ["test"], "test").Counts;

    private FrozenInputs Freeze(DateOnly date) =>
        _db.Database.Use(connection => FrozenInputs.Take(connection, new FreezeScope(date, null, WithBook: true)));

    private IReadOnlyList<SwaptionVol> Current() =>
        _db.Database.Use(connection => Freeze(Date).Load(connection, Date)).SwaptionVols;
}
