using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>
/// Dupire's (1994) local vol, fitted to one smile at a time by the one-step method of Andreasen and Huge (2011).
/// </summary>
internal sealed class LocalVolEngine : IEngine
{
    private const WarningCode Arbitrage = WarningCode.LocalVolArbitrage;

    private static readonly LocalVolSource Source = new();
    private static readonly VanillaEngine Vanilla = new(Source);

    public bool UsesVolQuotes => true;

    public bool ReturnsQuotes => true;

    public string? Refusal(Product product) =>
        Vanilla.Refusal(product) is null && product is not Structure { IsOptional: true }
            ? null
            : "a local vol is fitted to one rate, so it prices only European swaptions, caps and floors";

    public IPricer Bind(Market market) => new Pricer(market, Vanilla.Bind(market));

    // Swaptions are quoted by their distance from the forward, and caplets by their strike.
    private static IEnumerable<ModelParameter> Rows(string prefix, LocalVolFit fit, bool byOffset) =>
        fit
            .Strikes.Zip(fit.LocalVols, fit.Misses)
            .Select(knot => new ModelParameter(
                byOffset
                    ? $"{prefix} {1e4 * (knot.First - fit.Forward):+0.##;-0.##;0}bp"
                    : $"{prefix} {100 * knot.First:0.####}%",
                knot.Second,
                RmseBp: 1e4 * knot.Third
            ));

    private static string Missed(double miss) =>
        $"hold an arbitrage, so the nearest sound fit is used, which is up to {1e4 * miss:0.00} bp from them";

    private sealed class Pricer(Market market, IPricer vanilla) : IPricer
    {
        // Each trade fits its own smile, so the quoted nodes are fitted only when the run reports them.
        private readonly Lazy<(List<ModelParameter> Parameters, List<Notice> Notices)> _nodes = new(() =>
            FitNodes(market)
        );

        public IReadOnlyList<ModelParameter> Parameters => _nodes.Value.Parameters;

        public IReadOnlyList<Notice> Notices => _nodes.Value.Notices;

        public Price Price(Product product, ulong seed)
        {
            List<LocalVolFit> fits = [];
            var fewest = int.MaxValue;
            var price = product switch
            {
                Swaption swaption => VanillaEngine.European(swaption, market, Source, (option, _) =>
                    Fit(market.Swaptions.Value, option)
                ),
                CapFloor cap => VanillaEngine.PriceCapFloor(cap, market.Rates, (_, option) =>
                    Fit(market.Caplets.Value, option)
                ),
                _ => vanilla.Price(product, seed),
            };

            List<Notice> notices = [];
            if (fits.SelectMany(fit => fit.Misses).DefaultIfEmpty().Max() is > LocalVolFit.Tolerance and var miss)
            {
                notices.Add(
                    new Notice(
                        Arbitrage,
                        $"{(product is CapFloor ? "the stripped vols of some of its caplets" : "the quotes at its expiry and tenor")} "
                            + $"{Missed(miss)}"
                    )
                    {
                        Doubt = miss,
                    }
                );
            }
            if (fewest < 2)
            {
                notices.Add(
                    new Notice(
                        WarningCode.LocalVolFlat,
                        "it reads a smile of a single quote, which is taken to be flat"
                    )
                );
            }
            return price with
            {
                Parameters =
                    product is Swaption && fits is [var only] ? [.. Rows("local_vol", only, byOffset: true)] : [],
                Notices = notices,
            };

            Vol Fit(IVolSurface surface, OptionPoint option)
            {
                fits.Add(LocalVolFit.Of(surface, option));
                fewest = Math.Min(
                    fewest,
                    surface is SabrCube cube
                        ? cube.QuotedAround(option).Min(node => cube.Nodes[node].Smile.Quotes.Length)
                        : fits[^1].Strikes.Length
                );
                return Vol.Normal(fits[^1].Smile.Vol(option.Strike));
            }
        }

        public double Npv(Product product, ulong seed) => vanilla.Npv(product, seed);

        public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
            vanilla.Risk(product, risk, gradient, seed);

        private static (List<ModelParameter>, List<Notice>) FitNodes(Market market)
        {
            var (parameters, notices) = (new List<ModelParameter>(), new List<Notice>());
            foreach (
                var surface in new IVolSurface?[]
                {
                    market.Swaptions.OrNull,
                    market.Caplets.OrNull,
                }.OfType<IVolSurface>()
            )
            {
                foreach (
                    var smile in surface.Cube.Nodes.Select(node => node.Smile).Where(smile => smile.Quotes.Length > 0)
                )
                {
                    var name = surface is SabrCube ? $"{smile.Expiry}x{smile.Tenor}" : $"caplet {smile.Expiry}";
                    var outcome = Outcome.Of(() =>
                        LocalVolFit.Of(
                            surface,
                            new OptionPoint(smile.ExpiryYears, smile.Tenor.Years, smile.Forward, smile.Forward)
                        )
                    );
                    if (outcome.OrNull is not { } fit)
                    {
                        notices.Add(new Notice(WarningCode.LocalVolFailed, $"{name}: {outcome.Failure}"));
                        continue;
                    }

                    // Stripped caplet vols are not quotes, so only the trades that read them warn.
                    parameters.AddRange(Rows($"local_vol {name}", fit, byOffset: surface is SabrCube));
                    if (
                        surface is SabrCube
                        && fit.Misses.Max() is var miss
                        && (miss > LocalVolFit.Tolerance || smile.NegativeButterflies().Count > 0)
                    )
                    {
                        // The trades that read the node have warnings of their own, with their amounts.
                        notices.Add(new Notice(Arbitrage, $"the quotes of {name} {Missed(miss)}") { Amount = 0 });
                    }
                }
            }

            return (parameters, notices);
        }
    }
}
