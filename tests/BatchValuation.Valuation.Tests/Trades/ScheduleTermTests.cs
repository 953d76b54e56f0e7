using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Trades;

public class ScheduleTermTests
{
    // The first two are the terms and floating periods of FpML 5's examples 2 and 13.
    [Theory]
    [InlineData(
        "index=EUR-LIBOR-6M;start=1995-01-16;end=1999-12-14",
        "950614 951214 960614 961216 970616 971215 980615 981214 990614 991214"
    )]
    [InlineData(
        "start=2001-08-30;end=2006-08-30",
        "020228 020830 030228 030829 040227 040830 050228 050830 060228 060830"
    )]
    [InlineData("start=2025-04-30;end=2027-04-30;roll=eom", "251031 260430 261030 270430")]
    [InlineData("start=2025-03-19;end=2026-09-16;roll=imm", "250917 260318 260916")]
    [InlineData("start=2025-05-30;end=2026-05-30;business_day_convention=following", "251201 260601")]
    [InlineData("index=MXN-TIIE-28D;start=2025-02-18;end=2025-05-13", "250318 250415 250513")]
    public void FloatingPeriods_EndOnTheAgreedDays(string terms, string ends)
    {
        var trade = Day.Booked("type=swap;direction=payer;strike=0.02", terms)[0];

        var swap = (Swap)Products.Resolve(trade, ValuationSettings.OverDefaults());

        Assert.Equal(ends, string.Join(' ', swap.Floating.Periods.Select(period => $"{period.End:yyMMdd}")));
    }
}
