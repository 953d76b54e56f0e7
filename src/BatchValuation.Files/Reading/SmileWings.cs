using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>A grid's figure away from the money, which is either a vol or a spread over the ATM vol.</summary>
internal readonly record struct Wing(SwaptionVol Quote, GridCell Cell);

/// <summary>
/// Tells full vols from spreads. Wings whose ATM vols may be in a later file wait until all files are read.
/// </summary>
internal sealed class SmileWings
{
    private readonly Dictionary<(DateOnly, string, Tenor, Tenor), (VolType Type, double? Shift, double Vol)> _atm = [];
    private readonly List<Action> _waiting = [];

    public void NoteAtm(SwaptionVol quote) => _atm[Node(quote)] = (quote.VolType, quote.Shift, quote.Vol);

    /// <param name="stated">The style that a title or <c>--smile</c> gives, if any.</param>
    public void Add(SheetContext source, FileSummary summary, List<Wing> wings, SmileStyle? stated)
    {
        if (wings.Count == 0)
            return;
        if (stated == SmileStyle.Full || wings.TrueForAll(wing => Atm(wing) is not null))
            Resolve(source, summary, wings, stated);
        else
            _waiting.Add(() => Resolve(source, summary, wings, stated));
    }

    public IEnumerable<long> Finish()
    {
        foreach (var resolve in _waiting)
        {
            resolve();
            yield return 0;
        }
    }

    private static (DateOnly, string, Tenor, Tenor) Node(SwaptionVol q) => (q.Date, q.Index, q.Expiry, q.Tenor);

    private double? Atm(Wing wing) =>
        _atm.TryGetValue(Node(wing.Quote), out var atm)
        && (atm.Type, atm.Shift) == (wing.Quote.VolType, wing.Quote.Shift)
            ? atm.Vol
            : null;

    private void Resolve(SheetContext source, FileSummary summary, List<Wing> wings, SmileStyle? stated)
    {
        var style = stated ?? InferStyle(wings);
        if (style is null)
        {
            source.Fault(null, null, "its quotes may be full vols or spreads over ATM; pass --smile full or spreads");
            return;
        }

        if (style == SmileStyle.Spreads && wings.TrueForAll(wing => Atm(wing) is null))
        {
            source.Fault(
                null,
                null,
                "holds spreads over ATM; import it together with the ATM vols of the same date, index and type"
            );
            return;
        }

        var reading = style == SmileStyle.Spreads ? "spreads over ATM" : "full vols";
        summary.Reading =
            summary.Reading?.EndsWith(reading, StringComparison.Ordinal) == false
                ? $"{summary.Reading}, {reading}"
                : summary.Reading ?? reading;
        foreach (var wing in wings)
        {
            var vol = style == SmileStyle.Full ? wing.Cell.Value : AtmPlusSpread(wing);
            var (what, bounds) = InputLimits.OfVol(wing.Quote.VolType);
            if (vol is null)
                summary.Missing++;
            else if ((wing.Cell with { Value = vol.Value }).IsPlausible(source, what, bounds))
                source.Import.Add(summary, wing.Quote with { Vol = vol.Value }, wing.Cell.Line);
        }
    }

    // Rounding makes the sum the same double as the printed full vol.
    private double? AtmPlusSpread(Wing wing) =>
        Atm(wing) + wing.Cell.Value is { } sum ? double.Parse(sum.ToString("G13")) : null;

    // Next to the money a full vol is about the ATM vol, and a spread is a small part of it.
    private SmileStyle? InferStyle(List<Wing> wings)
    {
        var nearest = wings
            .GroupBy(wing => Node(wing.Quote))
            .Select(smile => smile.MinBy(wing => Math.Abs(wing.Quote.Offset!.Value)))
            .ToList();
        var ratios = nearest.Select(wing => wing.Cell.Value / Atm(wing)).OfType<double>().Order().ToList();
        var isNormal = wings[0].Quote.VolType == VolType.Normal;

        // No smile is so steep that a normal vol moves by half as much as the strike.
        var tooLargeForSpreads =
            isNormal
            && nearest.Count(wing => wing.Cell.Value > 0.5 * Math.Abs(wing.Quote.Offset!.Value)) * 2 > nearest.Count;
        if (ratios.Count == 0)
        {
            var manyAreNegative = wings.Count(wing => wing.Cell.Value < 0) * 10 > wings.Count;
            if (manyAreNegative)
                return SmileStyle.Spreads;

            var (meanOfVols, leastVol) = isNormal ? (0.004, 0.002) : (0.2, 0.1);
            var areSizedLikeVols =
                wings.Average(wing => wing.Cell.Value) > meanOfVols && wings.Min(wing => wing.Cell.Value) > leastVol;
            return tooLargeForSpreads || areSizedLikeVols ? SmileStyle.Full : null;
        }

        // Far from the money, a short option's spread can be as large as its ATM vol.
        var isConclusive =
            tooLargeForSpreads
            || nearest.Exists(wing => wing.Quote.Expiry.Years >= 2 || Math.Abs(wing.Quote.Offset!.Value) <= 0.005);
        var (median, lowerQuartile) = (ratios[ratios.Count / 2], ratios[ratios.Count / 4]);
        if (median < 0.4)
            return SmileStyle.Spreads;

        return lowerQuartile > 0.65 && isConclusive ? SmileStyle.Full : null;
    }
}
