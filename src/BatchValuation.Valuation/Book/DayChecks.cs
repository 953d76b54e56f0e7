using BatchValuation.Valuation.Checks;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Risk;

namespace BatchValuation.Valuation.Book;

/// <summary>A day's warnings that are about no trade, and the scale on which its trades weigh them.</summary>
internal sealed class DayChecks
{
    private readonly Lazy<ImpactScale> _scale;
    private readonly Materiality _materiality;

    public DayChecks(DayMarkets markets, EarlierRun? previous, BookData data)
    {
        var (settings, today) = (markets.Settings, markets.Data.Date);
        Conversion = settings.ReportingCurrency is { } reporting
            ? new(reporting, data.FxRates, today, previous?.Date)
            : null;
        var fx = new FxScreening(
            [.. data.FxRates.Where(rate => rate.Date == today)],
            data.PreviousFxRates,
            settings.Controls.FxMoveShare
        );
        Warnings =
        [
            .. previous is null ? [] : ParameterMoves.Warnings(markets, previous),
            .. Conversion is null ? [] : fx.Slips().Select(Conversion.Warning),
            .. StrayInputs.SkippedDays(data.SkippedQuotes, today, settings),
            .. data.StrayEvents.Select(StrayInputs.Of),
            .. data
                .StrayMarks.Select(stray => StrayInputs.Of(stray.Mark, stray.Booking, settings))
                .OfType<WarningRow>(),
        ];

        var rates = settings
            .Markets.Values.Select(market => market.Index.Currency)
            .Distinct()
            .ToDictionary(currency => currency, currency => Conversion?.Of(currency).Rate);
        _materiality = new Materiality(settings.Controls.Materiality, rates.GetValueOrDefault);
        _scale = new(() =>
            new ImpactScale(markets.Results.Warnings.Concat(Warnings), BucketPlaces.Of(markets), settings)
        );
    }

    /// <summary>Null without a reporting currency.</summary>
    public CurrencyConversion? Conversion { get; }

    /// <summary>Beside those of the markets themselves.</summary>
    public List<WarningRow> Warnings { get; }

    public ImpactSums NewSums() => new(_scale.Value, _materiality);
}
