using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Grids;

/// <summary>A grid's figure away from the money, which is either a vol or a spread over the ATM vol.</summary>
internal readonly record struct Wing(SwaptionVol Quote, GridCell Cell);

/// <summary>Tells full vols from spreads. Wings whose ATM vols may be in a later file wait until all files are read.</summary>
internal sealed class Smiles
{
    private readonly Dictionary<(DateOnly, string, Tenor, Tenor), (VolType Type, double? Shift, double Vol)> _atm = [];
    private readonly List<Action> _waiting = [];

    public void NoteAtm(SwaptionVol quote) => _atm[Node(quote)] = (quote.VolType, quote.Shift, quote.Vol);

    /// <param name="stated">By a title or the flag.</param>
    public void Add(Source source, FileSummary summary, List<Wing> wings, SmileStyle? stated)
    {
        if (wings.Count == 0)
            return;
        if (stated == SmileStyle.Full || wings.TrueForAll(wing => Atm(wing) is not null))
            Settle(source, summary, wings, stated);
        else
            _waiting.Add(() => Settle(source, summary, wings, stated));
    }

    public IEnumerable<long> Finish()
    {
        foreach (var settle in _waiting)
        {
            settle();
            yield return 0;
        }
    }

    private static (DateOnly, string, Tenor, Tenor) Node(SwaptionVol q) => (q.Date, q.Index, q.Expiry, q.Tenor);

    private double? Atm(Wing wing) =>
        _atm.TryGetValue(Node(wing.Quote), out var atm) && (atm.Type, atm.Shift) == (wing.Quote.VolType, wing.Quote.Shift) ? atm.Vol : null;

    private void Settle(Source source, FileSummary summary, List<Wing> wings, SmileStyle? stated)
    {
        var style = stated ?? Evident(wings);
        if (style is null || (style == SmileStyle.Spreads && !wings.Exists(wing => Atm(wing) is not null)))
        {
            source.Fault(null, null, style is null
                ? "its quotes may be full vols or spreads over ATM; pass --smile full or spreads"
                : "holds spreads over ATM; import it together with the ATM vols of the same date, index and type");
            return;
        }

        var reading = style == SmileStyle.Spreads ? "spreads over ATM" : "full vols";
        summary.Reading = summary.Reading?.EndsWith(reading, StringComparison.Ordinal) == false ? $"{summary.Reading}, {reading}" : summary.Reading ?? reading;
        foreach (var wing in wings)
        {
            // Rounding makes the sum the same double as the printed full vol.
            var vol = style == SmileStyle.Full ? wing.Cell.Value : Atm(wing) + wing.Cell.Value is { } sum ? double.Parse(sum.ToString("G13")) : (double?)null;
            var (what, bounds) = VolLayout.Plausible(wing.Quote.VolType);
            if (vol is null)
                summary.Missing++;
            else if ((wing.Cell with { Value = vol.Value }).IsPlausible(source, what, bounds))
                source.Intake.Add(summary, wing.Quote with { Vol = vol.Value }, wing.Cell.Line);
        }
    }

    // Next to the money a full vol is about the ATM vol, and a spread is a small part of it.
    private SmileStyle? Evident(List<Wing> wings)
    {
        var nearest = wings.GroupBy(wing => Node(wing.Quote)).Select(smile => smile.MinBy(wing => Math.Abs(wing.Quote.Offset!.Value))).ToList();
        var ratios = nearest.Select(wing => wing.Cell.Value / Atm(wing)).OfType<double>().Order().ToList();
        var isNormal = wings[0].Quote.VolType == VolType.Normal;

        // No smile is so steep that a normal vol moves by half as much as the strike.
        var tooLargeForSpreads = isNormal && nearest.Count(wing => wing.Cell.Value > 0.5 * Math.Abs(wing.Quote.Offset!.Value)) * 2 > nearest.Count;
        if (ratios.Count == 0)
        {
            return wings.Count(wing => wing.Cell.Value < 0) * 10 > wings.Count ? SmileStyle.Spreads
                : tooLargeForSpreads || wings.Average(wing => wing.Cell.Value) > (isNormal ? 0.004 : 0.2) && wings.Min(wing => wing.Cell.Value) > (isNormal ? 0.002 : 0.1) ? SmileStyle.Full
                : null;
        }

        // Far from the money, a short option's spread can be as large as its ATM vol.
        var isTelling = tooLargeForSpreads || nearest.Exists(wing => wing.Quote.Expiry.Years >= 2 || Math.Abs(wing.Quote.Offset!.Value) <= 0.005);
        return ratios[ratios.Count / 2] < 0.4 ? SmileStyle.Spreads : ratios[ratios.Count / 4] > 0.65 && isTelling ? SmileStyle.Full : null;
    }
}
