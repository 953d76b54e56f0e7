using System.Text;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Synthetic;
using BatchValuation.Files.Tests.Formats;
using BatchValuation.Files.Tests.Formats.Ore;
using BatchValuation.Files.Tests.Grids;
using BatchValuation.Files.Tests.Parsing;
using BatchValuation.Files.Writing;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Tests.Import;

public sealed class SeededTests : ImportTest
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Trades_WrittenAndReadBack_KeepIdsAndTermsExactly(bool asWorkbook, int seed)
    {
        var random = new Random(seed);
        var trades = new Generator(NoFlags.Settings.Market(Euribor), Day, Day, (ulong)seed)
        {
            Trades = 200,
            Bermudans = 5,
        }
            .Rows()
            .OfType<Trade>()
            .Select(
                (trade, i) =>
                    trade with
                    {
                        TradeId = $"{new string(random.GetItems<char>("'=+-@\",;é 1".AsSpan(), 3)).Trim()}{i:000}",
                        FixedDayCount = trade.Type == TradeType.Swap ? DayCount.ActActIsda : null,
                        ExerciseDates =
                            trade.Exercise == Analytics.Instruments.ExerciseStyle.Bermudan
                                ? DateList.Of([trade.Expiry!.Value])
                                : null,
                    }
            )
            .ToList();
        var table = new Table(
            "trades",
            InputWriter.Describe(trades[0]).Header.Split(','),
            trades.Select(trade => InputWriter.Describe(trade).Cells)
        );

        Assert.Equal(trades, Read(Export(table, asWorkbook)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ExportedCurves_ImportAsTheirQuotes(bool asWorkbook)
    {
        var quotes = new Generator(NoFlags.Settings.Market(Euribor), Day, Day.AddDays(5), 3)
            .Rows()
            .OfType<CurveQuote>()
            .Append(new CurveQuote(Day, "X", CurveInstrumentType.Discount, CurveTerm.Parse("2050-01-03"), null, 0.75))
            .ToList();
        var table = new Table(
            "curves",
            [
                "date",
                "run_id",
                "curve",
                "pillar",
                "discount_factor",
                "zero_rate",
                "instrument",
                "tenor",
                "quote",
                "error",
            ],
            quotes.Select(q =>
                new object?[]
                {
                    q.Date,
                    1L,
                    q.Curve,
                    q.Tenor.End(q.Date),
                    0.9,
                    0.01,
                    q.Instrument,
                    q.Tenor,
                    q.Rate ?? q.DiscountFactor,
                    0.0,
                }
            )
        );

        Assert.Equal(quotes, Read(Export(table, asWorkbook)));
    }

    [Theory]
    [InlineData(SavedFormTests.Clean)]
    [InlineData(GridTests.Smile)]
    [InlineData("Zero rates, %\nDate;1Y;5Y\n15/01/2020;-0,4;0,1\n16/01/2020;-0,41;0,12")]
    [InlineData("Expiry,ATM,ATM Strike,-0.5%,1%\n1Yr,10.8,-0.6%,11.8,48.1")]
    [InlineData(OreMarketTests.Market)]
    [InlineData(ImportedTradeTests.Ore)]
    [InlineData(ImportedTradeTests.Strata)]
    public void MutatedText_IsImportedOrRefusedCleanly(string text) => Mutate(Encoding.UTF8.GetBytes(text), 400);

    [Fact]
    public void MutatedWorkbook_IsImportedOrRefusedCleanly() =>
        Mutate(
            SavedFormTests.Workbook(book =>
                SavedFormTests.Fill(book.AddWorksheet("ATM"), ["Expiry", "2Y", "5Y"], ["1Y", 47, 48])
            ),
            150
        );

    private static byte[] Export(Table table, bool asWorkbook)
    {
        var buffer = new MemoryStream();
        TableWriter.Write([table], asWorkbook ? ExportFormat.Xlsx : ExportFormat.Csv, buffer);
        return buffer.ToArray();
    }

    private void Mutate(byte[] valid, int times)
    {
        Assert.NotEmpty(Read(valid, InBp));
        var (random, refused) = (new Random(8), 0);
        for (var i = 0; i < times; i++)
        {
            var at = random.Next(valid.Length);
            var to = Math.Min(at + random.Next(12), valid.Length);
            byte[] mutant = random.Next(5) switch
            {
                0 => [.. valid[..at], .. valid[to..]],
                1 => [.. valid[..to], .. valid[at..]],
                2 => valid[..at],
                3 => [.. valid[..at], (byte)random.Next(256), .. valid[(at + 1)..]],
                _ => [.. valid[..at], .. random.GetItems(",;\"\n\t/.-%e09xY<>("u8, 1), .. valid[(at + 1)..]],
            };
            try
            {
                Assert.All(Read(mutant, InBp), row => Assert.True(IsStorable(row), $"{row}"));
            }
            catch (RefusedException e)
            {
                Assert.Contains("input.csv", e.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1, times - 1);
    }

    private static bool IsStorable(InputRow row) =>
        row switch
        {
            Trade t => TradeRules.Faults(t).Count == 0 && t.TradeId.Length > 0 && BusinessCalendar.Covers(t.End),
            SwaptionVol q => InputLimits.OfVol(q.VolType).Bounds.Contains(q.Vol)
                && q.Offset is null != q.Strike is null,
            CapVol q => InputLimits.OfVol(q.VolType).Bounds.Contains(q.Vol),
            CurveQuote q => q.Curve.Length > 0
                && (
                    q.Rate is { } rate
                        ? InputLimits.Rate.Contains(rate)
                        : InputLimits.DiscountFactor.Contains(q.DiscountFactor!.Value)
                ),
            _ => InputLimits.Rate.Contains(((Fixing)row).Rate),
        };
}
