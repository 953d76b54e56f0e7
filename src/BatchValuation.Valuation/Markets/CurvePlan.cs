using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>Chooses which of a curve's quotes build it, and reports on all of them.</summary>
internal sealed class CurvePlan
{
    private const double YearsWithoutConvexity = 2.25;
    private const double UsualVol = 0.01;

    // About how far futures and swaps of the same dates are apart.
    private const double MarketsApart = 1e-4;

    private readonly List<ResolvedQuote> _used;
    private readonly List<(ResolvedQuote Quote, string Reason)> _unused = [];

    /// <exception cref="ValuationException">No quote is left.</exception>
    public CurvePlan(CurveHandle handle, CurveSettings settings, List<ResolvedQuote> quotes)
    {
        _used = quotes;
        LeaveOut(quote => quote.Instrument.HasFixed, "its rate has fixed");
        LeaveOut(
            quote => IsOutside(settings.Use.GetValueOrDefault(quote.Quote.Instrument), quote.Quote),
            "the settings do not use it at this maturity"
        );
        if (settings.Shape.Meetings.Length > 0)
        {
            var latest = _used
                .GroupBy(Pillar)
                .ToDictionary(period => period.Key, period => period.Max(quote => quote.Instrument.End));
            LeaveOut(
                quote => quote.Instrument.End < latest[Pillar(quote)],
                "a later quote sets the rate up to the same meeting"
            );
        }

        if (_used.Count == 0)
        {
            throw new ValuationException(
                "none of its quotes is used: "
                    + $"{string.Join(", or ", _unused.Select(unused => unused.Reason).Distinct())}"
            );
        }

        Recipe = new CurveRecipe(handle, settings.Shape, [.. _used.Select(quote => quote.Instrument)]);
        Reads =
        [
            .. Recipe.Instruments.SelectMany(instrument => instrument.Reads).Select(other => other.Name).Distinct(),
        ];

        DateOnly Pillar(ResolvedQuote quote) => CurveRecipe.PillarOf(quote.Instrument, settings.Shape);
    }

    public CurveRecipe Recipe { get; }

    /// <summary>The names of the other curves that it needs.</summary>
    public string[] Reads { get; }

    public void Report(DiscountCurve curve, MarketResults results)
    {
        foreach (var (instrument, pillar) in Recipe.Instruments.Zip(Recipe.Pillars))
        {
            var (quote, _, convexity, source) = _used.Find(used => ReferenceEquals(used.Instrument, instrument))!;
            results.Curves.Add(
                new CurveRow(
                    curve.Name,
                    pillar,
                    curve.Discount(pillar),
                    curve.ZeroRate(pillar),
                    quote.Instrument,
                    quote.Tenor,
                    quote.Price ?? instrument.Quote,
                    instrument.Implied(curve) - instrument.Quote
                )
                {
                    Convexity = convexity,
                    ConvexitySource = source,
                    Against = quote.Against,
                }
            );
        }

        foreach (var ((quote, instrument, _, _), reason) in _unused)
        {
            var canBePriced = !instrument.HasFixed && instrument.Reads.All(other => other.IsBuilt);
            results.UnusedQuotes.Add(
                new UnusedQuoteRow(
                    curve.Name,
                    quote.Instrument,
                    quote.Tenor,
                    quote.Price ?? instrument.Quote,
                    canBePriced ? instrument.Implied(curve) - instrument.Quote : null,
                    reason
                )
            );
        }

        if (Overlap() is { } overlap)
        {
            var last = Recipe.Instruments.Last(quote => quote.Term.From is not null).End;
            var doubt = new QuoteDoubt(
                place => place.IsOnCurve(curve.Name) && place.Instrument!.End <= last,
                (_, _) => MarketsApart
            );
            results.Warnings.Add(new UnweighedWarning(WarningCode.CurveOverlap, curve.Name, overlap, doubt));
        }
        if (
            _used.Find(quote =>
                quote.Source == ConvexitySource.None
                && curve.Today.YearsTo(quote.Instrument.End) > YearsWithoutConvexity
            ) is
            { } bare
        )
        {
            results.Warnings.Add(
                new UnweighedWarning(
                    WarningCode.CurveConvexity,
                    curve.Name,
                    $"the {bare.Instrument.Name} has no convexity, which is over 2 bp by then at a vol of 100 "
                        + $"bp; quote one, or set Curves.{curve.Name}.Convexity",
                    new QuoteDoubt(
                        place =>
                            _used.Exists(quote =>
                                quote.Source == ConvexitySource.None
                                && ReferenceEquals(quote.Instrument, place.Instrument)
                            ),
                        (place, _) => Math.Pow(UsualVol * place.Years, 2) / 2
                    )
                )
            );
        }
    }

    private static bool IsOutside(QuoteRange? range, CurveQuote quote) =>
        quote.End() < range?.From?.After(quote.Date) || quote.End() > range?.Until?.After(quote.Date);

    private void LeaveOut(Predicate<ResolvedQuote> isUnused, string reason)
    {
        _unused.AddRange(_used.FindAll(isUnused).Select(quote => (quote, reason)));
        _used.RemoveAll(isUnused);
    }

    // If a future and a swap disagree slightly and end days apart, the forward rate of those days takes all the
    // difference.
    private string? Overlap()
    {
        var forward = Array.FindAll(Recipe.Instruments, quote => quote.Term.From is not null);
        var among =
            forward.Length < 2
                ? null
                : Array.Find(Recipe.Instruments, quote =>
                    quote.Term.From is null && quote.End > forward[0].End && quote.End < forward[^1].End
                );
        return among is null
            ? null
            : $"the {among.Name} quote ends between the {forward[0].Name} and the {forward[^1].Name}, so "
                + $"forward rates may zigzag; choose among them with Curves.{Recipe.Handle.Name}.Use";
    }
}
