namespace BatchValuation.Valuation.Tests.Risk;

public class CouponRiskTests
{
    private const string Payer = "type=swap;direction=payer;strike=0.003";
    private const string Option = "type=swaption;strike=0.003;expiry=2022-03-14";

    [Fact]
    public void Dv01_ReferenceLegs_AgreesWithReruns() => Case.Reference("legs").AssertDv01();

    [Fact]
    public void Dv01_OnTheCube_AgreesWithReruns() =>
        OnTheCube().AssertDv01(quote => quote.Tenor.ToString() is "2Y" or "5Y" or "7Y");

    [Fact]
    public void Vega_OnTheCube_AgreesWithReruns()
    {
        var (onSmiles, perAtmVol) = OnTheCube().OnItsSmiles();
        onSmiles.AssertVega(perAtmVol, quote => quote.Expiry.Years is 2 or 5);
    }

    private static Case OnTheCube()
    {
        var market = Case.Reference("multi-curve");
        return market with
        {
            Data = market.Data with { SwaptionVols = [.. market.Data.SwaptionVols.Where(q => q.Index == Day.Euribor)] },
            Trades = Day.Booked(
                "start=2022-03-16;end=2027-03-16",
                $"{Payer};cms_tenor=10Y",
                $"{Payer};cms_tenor=2Y;cap_rate=0.01;floor_rate=0;gearing=0.8",
                "type=cap;strike=0.01;cms_tenor=10Y",
                $"{Payer};fixing=in-arrears",
                $"{Payer};cap_rate=0.01;floor_rate=0;spread=0.001",
                "type=collar;cap_rate=0.01;floor_rate=-0.002",
                $"{Payer};zero_coupon=both;compounding=flat;spread=0.002",
                $"{Payer};discount_curve={Day.Euribor}",
                $"{Option};direction=straddle",
                $"{Option};direction=payer;exercise_fee=2000",
                $"{Option};direction=payer;discount_curve={Day.Euribor}",
                $"{Option};direction=payer;exercise=american;last_expiry=2023-03-14"
            ),
        };
    }
}
