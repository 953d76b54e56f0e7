using System.IO.Compression;
using BatchValuation.Files.Import;
using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using ClosedXML.Excel;

namespace BatchValuation.Files.Tests.Parsing;

public sealed class SavedFormTests : ImportTest
{
    public const string Clean =
        "trade_id,book,type,index,position,direction,notional,strike_pct,start,end\nZürich-1,B,swap,EUR-EURIBOR-6M,short,receiver,2500000,-0.25,2020-01-20,2025-02-03\n";

    [Theory]
    [InlineData(
        "Trade ID;Portfolio;Product;Index;Buy/Sell;Pay/Rec;Notional Amount;Fixed Rate (%);Start "
            + "Date;Maturity\rZürich-1;B;SWAP;eur-euribor-6m;Sell;Rec;2.500.000,00;(0,25);20.01.2020;03.02.2025"
    )]
    [InlineData(
        "Book of 5 May\r\n\r\n,TradeId,Book,Type,Index,,Position,Side,Notional,Strike,Start,End,\r\n,Zürich-1,B,IRS,EUR-EURIBOR-6M,,S,Receive,\"2,500,000\",−0.25%,1/20/2020,2/3/2025,\r\n,Total,,,,,,,2500000,,,,"
    )]
    [InlineData(
        "id\tbook\ttype\tindex\tposition\tdirection\tnominal\tstrike\tstart\tend\n\t\t\t\t\t\t\tbp\t\t\nZu\u0308rich-1\tB\tswap\tEUR-EURIBOR-6M\tshort\treceiver\t2 "
            + "500 000\t25-\t43850\t3-Feb-25"
    )]
    public void Trades_AsSaved_EqualTheCleanFile(string text) => Assert.Equal(Read(Clean), Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void AnyEncoding_EqualsTheCleanFile(string name, bool mark)
    {
        var encoding = TextTable.FindEncoding(name)!;
        Assert.Equal(Read(Clean), Read([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void OtherCodePage_InAnId_NeedsItsName()
    {
        var cyrillic = TextTable.FindEncoding("cp1251")!;
        var bytes = cyrillic.GetBytes(Clean.Replace("Zürich", "Сделка"));

        Assert.Contains("--encoding", Refusal(bytes));
        Assert.Equal("Сделка-1", ((Trade)Read(bytes, NoFlags with { Encoding = cyrillic })[0]).TradeId);
    }

    [Fact]
    public void DayAndMonth_InDoubt_NeedTheFlag()
    {
        const string Fixings = "date,index,rate\n01/02/2024,X,0.01";

        Assert.Contains("--date-order", Refusal(Fixings));
        Assert.Equal(
            new DateOnly(2024, 1, 2),
            ((Fixing)Read(Fixings, NoFlags with { DateOrder = DateOrder.MonthFirst })[0]).Date
        );
        Assert.Equal(new DateOnly(2024, 2, 1), ((Fixing)Read(Fixings + "\n13/02/2024,X,0.01")[0]).Date);
        Assert.Contains("cannot be trusted", Refusal(Fixings + "\n13/02/2024,X,0.01\n02/14/2024,X,0.01"));
    }

    [Fact]
    public void Thousands_InDoubt_NeedTheFlag()
    {
        const string Bond = "trade_id;book;type;index;notional;start;end\nT;B;zero-bond;X;250.000;2020-01-20;5Y";

        Assert.Contains("--decimal-mark", Refusal(Bond));
        Assert.Equal(250000, ((Trade)Read(Bond, NoFlags with { DecimalMark = DecimalMark.Comma })[0]).Notional);
        Assert.Equal(250000, ((Trade)Read(Bond.Replace(';', ',').Replace("250.000", "\"250,000\""))[0]).Notional);
    }

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("(5")]
    [InlineData("-5-")]
    [InlineData("(-5)")]
    [InlineData("1 2")]
    [InlineData("1.2.3")]
    [InlineData("e5")]
    [InlineData("1e999")]
    public void Numbers_Malformed_AreNotRead(string text) => Assert.Null(Numbers.Parse(text, Unit.Decimal));

    [Fact]
    public void Workbook_EverySheet_WithDatesPercentCellsAndMergedTitles()
    {
        var bytes = Workbook(book =>
        {
            book.AddWorksheet("Cover").Cell(1, 1).Value = "Prepared by the desk";
            var fixings = book.AddWorksheet("Fixings");
            Fill(fixings, ["Date", "Index", "Rate"], [new DateTime(2020, 1, 15), "EUR-ESTR", -0.00539]);
            fixings.Cell(3, 4).Style.NumberFormat.Format = "0.000%";
            var vols = book.AddWorksheet("2020-01-16");
            Fill(
                vols,
                ["EUR-EURIBOR-6M normal vols, bp"],
                ["Expiry", "2Y", "5Y"],
                ["1Y", 47.125, XLError.NoValueAvailable]
            );
            vols.Range(2, 2, 2, 4).Merge();
        });

        var rows = Read(bytes);

        Assert.Equal(new Fixing(Day.AddDays(-1), "EUR-ESTR", -0.00539), rows[0]);
        Assert.Equal(("1Yx2Y=47.125", Day), (Vols(rows.Skip(1)), ((SwaptionVol)rows[1]).Date));
        Assert.Matches("(?s)1 missing.*sheet Cover: passed over", Report);
    }

    [Theory]
    [InlineData(null, "#REF!")]
    [InlineData("=1/400", "no saved value")]
    public void Workbook_BrokenOptionalCell_IsNotTakenForEmpty(string? formula, string expected) =>
        Assert.Contains(
            expected,
            Refusal(
                Workbook(book =>
                {
                    var sheet = book.AddWorksheet("Trades");
                    Fill(
                        sheet,
                        ["id", "book", "type", "index", "notional", "start", "end", "spread"],
                        ["T", "B", "frn", Euribor, 1e6, "2020-01-20", "5Y", XLError.CellReference]
                    );
                    if (formula is not null)
                        sheet.Cell(3, 9).FormulaA1 = formula;
                })
            )
        );

    [Fact]
    public void Limits_AreRefusedByName()
    {
        Assert.Contains("longer than the limit", Refusal("date,index,rate\n" + new string(',', 70_000)));
        Assert.Contains(
            "quotation mark",
            Refusal("date,index,rate,note\n2020-01-16,X,0.01,\"open\n2020-01-17,X,0.01,")
        );
        Assert.Contains(
            "DTD",
            Refusal("<!DOCTYPE Portfolio [<!ENTITY id \"T\">]><Portfolio><Trade id=\"&id;\"/></Portfolio>")
        );

        using (var sparse = File.Create(Folder.Path("large.csv")))
            sparse.SetLength(SizeLimits.File + 1);
        Assert.Contains(
            "too large",
            Assert
                .Throws<Valuation.RefusedException>(() => new InputReader([Folder.Path("large.csv")], NoFlags))
                .Message
        );
    }

    [Fact]
    public void Workbook_ThatUnpacksBeyondTheLimit_IsRefusedUnread()
    {
        var (buffer, zeros) = (new MemoryStream(), new byte[1 << 20]);
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            for (var written = 0L; written <= SizeLimits.UnpackedWorkbook; written += zeros.Length)
                entry.Write(zeros);
        }

        Assert.Contains("an unpacked workbook", Refusal(buffer.ToArray()));
    }

    internal static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        var buffer = new MemoryStream();
        book.SaveAs(buffer);
        return buffer.ToArray();
    }

    // From B2, as people leave a margin.
    internal static void Fill(IXLWorksheet sheet, params XLCellValue[][] rows)
    {
        for (var r = 0; r < rows.Length; r++)
        {
            for (var c = 0; c < rows[r].Length; c++)
                sheet.Cell(r + 2, c + 2).Value = rows[r][c];
        }
    }
}
