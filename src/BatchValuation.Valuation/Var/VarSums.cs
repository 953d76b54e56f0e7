using System.Collections.Concurrent;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Var;

/// <summary>Adds up trades' changes by book, and keeps each scenario's largest losses. Threads share it.</summary>
internal sealed class VarSums(int[] dayNumbers)
{
    private readonly ConcurrentDictionary<(string Book, string Currency, bool Converted), Sum> _sums = new();

    /// <param name="changes">NaN where the trade fails; empty for a trade that is left out.</param>
    public void Add(PriceRow trade, string currency, bool converted, ReadOnlySpan<double> changes)
    {
        var sum = _sums.GetOrAdd(
            (trade.Book, currency, converted),
            static (_, days) => new Sum(days),
            dayNumbers.Length
        );
        lock (sum)
            sum.Add(trade.TradeId, changes);
    }

    public IEnumerable<VarPartRow> Parts() =>
        _sums.Select(sum => sum.Value.Part(sum.Key.Book, sum.Key.Currency, sum.Key.Converted, dayNumbers));

    private sealed class Sum(int days)
    {
        private const int Kept = VarPartRow.LosersKept;

        private readonly double[] _amounts = new double[days];
        private readonly int[] _failures = new int[days];
        private readonly string?[] _losers = new string?[days * Kept];
        private readonly double[] _losses = new double[days * Kept];
        private string? _firstTrade;
        private int _leftOut;

        public void Add(string tradeId, ReadOnlySpan<double> changes)
        {
            _firstTrade =
                _firstTrade is null || string.CompareOrdinal(tradeId, _firstTrade) < 0 ? tradeId : _firstTrade;
            _leftOut += changes.Length < days ? 1 : 0;
            for (var day = 0; day < changes.Length; day++)
            {
                var amount = Math.Round(changes[day] * VarPartRow.Units);
                if (double.IsNaN(amount))
                    _failures[day]++;
                else
                    _amounts[day] += amount;
                if (amount <= _losses[((day + 1) * Kept) - 1] && amount < 0)
                    Rank(day, tradeId, amount);
            }
        }

        public VarPartRow Part(string book, string currency, bool converted, int[] dayNumbers)
        {
            string[] names = [.. _losers.OfType<string>().Distinct()];
            var places = names.Index().ToDictionary(name => name.Item, name => name.Index);
            return new VarPartRow(_firstTrade!, book, currency, converted, dayNumbers, _amounts, _failures, _leftOut)
            {
                LoserIds = names,
                Losers = Array.ConvertAll(_losers, name => name is null ? -1 : places[name]),
                Losses = _losses,
            };
        }

        // Equal losses rank by trade id, so that the order of arrival does not matter.
        private void Rank(int day, string? tradeId, double amount)
        {
            for (var i = day * Kept; i < (day + 1) * Kept && tradeId is not null; i++)
            {
                if (amount < _losses[i] || (amount == _losses[i] && string.CompareOrdinal(tradeId, _losers[i]) < 0))
                    (_losers[i], _losses[i], tradeId, amount) = (tradeId, amount, _losers[i], _losses[i]);
            }
        }
    }
}
