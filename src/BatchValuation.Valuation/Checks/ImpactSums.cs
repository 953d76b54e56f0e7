using System.Collections.Concurrent;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Checks;

/// <summary>Adds up, over some trades and without signs, the impact of each warning of the market. Threads share it.</summary>
internal sealed class ImpactSums(ImpactScale scale, Materiality materiality)
{
    private readonly ConcurrentDictionary<(int Warning, string? Currency), Sum> _sums = new();

    public ImpactScale Scale => scale;

    public Materiality Materiality => materiality;

    public void Add(Exposure trade)
    {
        foreach (var (warning, impact) in scale.On(trade))
        {
            var currency = (scale.Warnings[warning].Doubt as BookDoubt)?.Currency ?? trade.Price.Currency;
            var sum = _sums.GetOrAdd((warning, currency), static _ => new Sum());
            lock (sum)
                sum.Add(trade.Price.TradeId, impact * WarningPartRow.Units);
        }
    }

    public IEnumerable<WarningPartRow> Parts() =>
        from sum in _sums
        let warning = scale.Warnings[sum.Key.Warning]
        select new WarningPartRow(warning.Code, warning.Subject, warning.Message)
        {
            Currency = sum.Key.Currency,
            Impact = sum.Value.Impact,
            Materiality = materiality.In(sum.Key.Currency) * WarningPartRow.Units,
            Trades = sum.Value.Trades,
            TradeIds = [.. sum.Value.Largest.Select(trade => trade.Id)],
            Impacts = [.. sum.Value.Largest.Select(trade => trade.Impact)],
        };

    private sealed class Sum
    {
        public double? Impact { get; private set; } = 0;

        public int Trades { get; private set; }

        public List<RankedTrade> Largest { get; } = [];

        public void Add(string tradeId, double? units)
        {
            var known = units is { } amount && double.IsFinite(amount) ? Math.Round(amount) : (double?)null;
            (Impact, Trades) = (Impact + known, Trades + 1);

            var trade = new RankedTrade(tradeId, known ?? 0);
            var place = Largest.Count;
            while (place > 0 && trade.Precedes(Largest[place - 1]))
                place--;
            if (place == WarningPartRow.TradesKept)
                return;

            Largest.Insert(place, trade);
            if (Largest.Count > WarningPartRow.TradesKept)
                Largest.RemoveAt(WarningPartRow.TradesKept);
        }
    }

    // Equal impacts rank by trade id, so that the order of arrival does not matter.
    private readonly record struct RankedTrade(string Id, double Impact)
    {
        public bool Precedes(RankedTrade other) =>
            Impact > other.Impact || (Impact == other.Impact && string.CompareOrdinal(Id, other.Id) < 0);
    }
}
