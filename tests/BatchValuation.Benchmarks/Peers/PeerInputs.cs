using BatchValuation.Testing;

namespace BatchValuation.Benchmarks.Peers;

internal sealed record PeerTrade(
    DateOnly Expiry,
    DateOnly Start,
    DateOnly End,
    double Strike,
    double Notional,
    double Vol,
    Direction Direction
);

/// <summary>
/// What all three libraries are given. The short-rate work is on the forward curve alone, as the peers' engines need.
/// </summary>
/// <param name="Trades">The first is the one that is priced on its own.</param>
internal sealed record PeerInputs(
    DiscountCurve Discount,
    DiscountCurve Forward,
    DiscountCurve Moved,
    IReadOnlyList<PeerTrade> Trades
)
{
    public const double MeanReversion = 0.03;
    public const double Sigma = 0.01;
    public const double Beta = 0.5;
    public const double Shift = 0.03;
    public const double SmileForward = 0.0089;
    public const double SmileExpiry = 5;

    /// <summary>ICAP's 5Yx5Y shifted Black vols. Hagan's formula is the one that all three have.</summary>
    public static (double Strike, double Vol)[] Smile { get; } =
    [
        .. Csv.Read(Repository.Data("eur-2020-shifted-vols.csv"))
            .Where(row => row["expiry"] == "5Y")
            .Select(row => (SmileForward + (row.Number("offset_bp") / 1e4), row.Number("vol_pct") / 100)),
    ];

    public static PeerInputs Standard()
    {
        var random = new Random(1);
        var trades = Enumerable
            .Range(0, 1000)
            .Select(i =>
            {
                var expiry = Euribor.Calendar.ModifiedFollowing(
                    i == 0 ? Today.AddYears(5) : Today.AddDays(random.Next(90, 3650))
                );
                var start = Euribor.Spot(expiry);

                // QLNet's Jamshidian engine takes the exercise to fall on the swap's start.
                return new PeerTrade(
                    i == 0 ? start : expiry,
                    start,
                    start.AddYears(10),
                    i == 0 ? 0.032 : random.Between(0.02, 0.045),
                    1e6,
                    0.008,
                    i % 2 == 0 ? Direction.Payer : Direction.Receiver
                );
            });
        return new PeerInputs(Curve(0.02), Curve(0.024), Curve(0.025), [.. trades]);
    }

    public static IEnumerable<(DateOnly Date, double Factor)> Pillars(DiscountCurve curve) =>
        Enumerable.Range(0, curve.PillarCount).Select(i => (curve.Pillar(i), curve.Discount(curve.Pillar(i))));

    /// <summary>For quantlib.cpp, with dates as its serial numbers.</summary>
    public string Write(string path)
    {
        var curves = new[] { Discount, Forward, Moved }.SelectMany(c =>
            Pillars(c).Select(p => $"{Serial(p.Date)} {p.Factor}").Prepend($"{c.PillarCount}")
        );
        File.WriteAllLines(
            path,
            [
                $"{Serial(Discount.Today)}",
                .. curves,
                $"{MeanReversion} {Sigma} {SmileForward} {SmileExpiry} {Beta} {Shift}",
                $"{Smile.Length}",
                .. Smile.Select(q => $"{q.Strike} {q.Vol}"),
                $"{Trades.Count}",
                .. Trades.Select(t =>
                    $"{Serial(t.Expiry)} {Serial(t.Start)} {Serial(t.End)} {t.Strike} {t.Notional} {t.Vol} "
                    + $"{(int)t.Direction}"
                ),
            ]
        );
        return path;

        static int Serial(DateOnly date) => date.DayNumber - new DateOnly(1899, 12, 30).DayNumber;
    }

    private static DiscountCurve Curve(double shortRate)
    {
        DateOnly[] pillars =
        [
            .. "1M 3M 6M 1Y 2Y 3Y 4Y 5Y 7Y 10Y 12Y 15Y 20Y 25Y 30Y"
                .Split(' ')
                .Select(tenor => Tenor.Parse(tenor).After(Today)),
        ];
        return new DiscountCurve(
            "bench",
            Today,
            pillars,
            [.. pillars.Select(p => Today.YearsTo(p)).Select(t => -t * (shortRate + (0.008 * (1 - Math.Exp(-t / 8)))))]
        );
    }
}
