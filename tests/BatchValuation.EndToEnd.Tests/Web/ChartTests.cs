using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Host.Web.Views;
using BatchValuation.Valuation.Results;

namespace BatchValuation.EndToEnd.Tests.Web;

[Trait("Speed", "Quick")]
public class ChartTests
{
    [Fact]
    public void FitErrors_AreShadedAgainstTheirTolerance_AndNotAgainstEachOther()
    {
        double[] errors = [0.02, 0.17, 2.6, 5, 40];
        var nodes = errors
            .Select(error => new CalibrationRow("X", SmileKind.Swaption, default, default, FitStatus.Fitted)
            {
                RmseBp = error,
            })
            .ToList();

        var shade = HeatMap
            .For(nodes, new SabrSettings(SabrFormula.Normal, SabrMethod.PinAtm, 0, 0))[0]
            .Shade(nodes[..2]);

        Assert.Equal([0, 0, 3, 7, 7], nodes.Select(node => shade(node)!.Value));
    }

    [Fact]
    public void DailyLine_BreaksAtAMissingWeekday_ButNotOverAWeekend()
    {
        DateOnly[] days = [new(2024, 3, 15), new(2024, 3, 18), new(2024, 3, 20)];

        Assert.Equal(
            [15, 18, null, 20],
            Series.Daily("", days, day => day, day => day.Day).Points.Select(point => point.Y)
        );
    }
}
