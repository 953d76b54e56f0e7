using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <summary>A run's curves beside those of the run before it.</summary>
internal static class CurveQuery
{
    private const int DailyDays = 3 * 365;

    public static List<CurveView> Read(NpgsqlConnection connection, RunInfo run)
    {
        var before = run.PreviousRunId is { } id ? RunReport.Find(connection, id) : null;
        var (now, then) = (Curves(connection, run), before is null ? [] : Curves(connection, before));
        var unused = ResultTable.UnusedQuotes.Load(connection, run.RunId).ToLookup(row => row.Curve);
        return
        [
            .. now.Select(curve =>
            {
                var previous = then.Find(other => other.Curve == curve.Curve);
                return curve with
                {
                    PreviousDate = before?.Date,
                    Previous = previous?.Points ?? [],
                    PreviousForwards = previous?.Forwards ?? [],
                    Unused = [.. unused[curve.Curve]],
                };
            }),
        ];
    }

    private static List<CurveView> Curves(NpgsqlConnection connection, RunInfo run)
    {
        var settings = connection.Settings(connection.FindRun(run.RunId)!.Settings);
        return
        [
            .. ResultTable
                .Curves.Load(connection, run.RunId)
                .GroupBy(row => row.Curve)
                .Select(rows =>
                {
                    var curve = new DiscountCurve(
                        rows.Key,
                        run.Date,
                        [.. rows.Select(row => row.Pillar)],
                        [.. rows.Select(row => Math.Log(row.DiscountFactor))],
                        settings.Curve(rows.Key).Shape
                    );
                    return new CurveView(rows.Key, Points([.. rows], run.Date), null, [])
                    {
                        Forwards = Forwards(curve),
                    };
                }),
        ];
    }

    // Sampled daily for three years, then every 30 days and on both sides of each pillar, so that jumps look vertical.
    private static List<DailyForward> Forwards(DiscountCurve curve)
    {
        var pillars = Enumerable
            .Range(0, curve.PillarCount)
            .Select(i => curve.Pillar(i).DayNumber - curve.Today.DayNumber)
            .ToHashSet();
        return
        [
            .. Enumerable
                .Range(0, pillars.Max())
                .Where(day => day <= DailyDays || day % 30 == 0 || pillars.Contains(day) || pillars.Contains(day + 1))
                .Select(day => new DailyForward(
                    day / 365.0,
                    365
                        * (
                            curve.LogDiscount(curve.Today.AddDays(day))
                            - curve.LogDiscount(curve.Today.AddDays(day + 1))
                        )
                )),
        ];
    }

    private static List<CurvePoint> Points(CurveRow[] rows, DateOnly today) =>
        [
            .. rows.Select(
                (row, i) =>
                    new CurvePoint(
                        row.Pillar,
                        today.YearsTo(row.Pillar),
                        $"{row.Tenor} {row.Instrument.Name()}",
                        row.DiscountFactor,
                        row.ZeroRate,
                        i == 0
                            ? row.ZeroRate
                            : Math.Log(rows[i - 1].DiscountFactor / row.DiscountFactor)
                                / rows[i - 1].Pillar.YearsTo(row.Pillar)
                    )
                    {
                        Rate =
                            row.Tenor.IsMonth ? 1 - (row.Quote / 100)
                            : row.Instrument == CurveInstrumentType.Discount ? null
                            : row.Quote,
                        Convexity = row.Convexity,
                        ConvexitySource = row.ConvexitySource,
                    }
            ),
        ];
}
