using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// One exercise of a swaption, with the swap that it enters as zero-coupon bonds on the discount curve.
/// </summary>
internal sealed record Coterminal(Exercise Exercise, CashFlows Flows, SwapValue Legs)
{
    /// <summary>The exercises from today on that still enter some notional, by rising date.</summary>
    /// <remarks>
    /// A floating coupon is a bond at its start less one at its end, scaled to its present value: so each period keeps
    /// today's ratio of forward to discount growth. A payment lag adds a bond at the payment less one at the end.
    /// </remarks>
    public static List<Coterminal> Of(Swaption swaption, Rates rates)
    {
        var (swap, today) = (swaption.Swap, rates.Today);
        var first = Array.FindIndex(swaption.Exercises, exercise => exercise.Date >= today);
        if (first < 0)
            return [];

        var days = Days(swap, swaption.Exercises[first], rates);
        var (values, sign, at) = (new double[days.Length], (int)swap.Direction, days.Length - 1);
        var (nextFixed, nextFloating, earliest) = (
            swap.Fixed.Periods.Length,
            swap.Floating.Periods.Length,
            days.Length
        );
        var (annuity, floating, floatingAnnuity) = (0.0, 0.0, 0.0);
        var times = Array.ConvertAll(days, day => (day - today.DayNumber) / 365.0);
        List<Coterminal> found = [];
        for (var k = swaption.Exercises.Length - 1; k >= first; k--)
        {
            var exercise = swaption.Exercises[k];
            for (; nextFixed > exercise.FirstFixed; nextFixed--)
                AddFixed(swap.Fixed.Periods[nextFixed - 1]);
            for (; nextFloating > exercise.FirstFloating; nextFloating--)
                AddFloating(swap.Floating.Periods[nextFloating - 1]);
            if (annuity > 0)
            {
                var flows = new CashFlows(today.YearsTo(exercise.Date), times[earliest..], values[earliest..]);
                found.Add(new Coterminal(exercise, flows, new SwapValue(annuity, floating, floatingAnnuity)));
            }
        }

        found.Reverse();
        return found;

        void AddFixed(in Period period)
        {
            if (!IsOutstanding(period, today))
                return;
            var weight = rates.Annuity(period);
            annuity += weight;
            Add(period.Payment, -weight * swap.FixedRate);
        }

        void AddFloating(in Period period)
        {
            if (!IsOutstanding(period, today))
                return;
            var projection = swap.Floating.Coupon.Project(period, rates);
            var (weight, rate) = (rates.Annuity(period), projection.Rate());
            var (known, _, from, to) = projection;
            (floating, floatingAnnuity) = (floating + (weight * rate), floatingAnnuity + weight);
            Add(period.Payment, weight * (known + swap.Spread));
            if (projection.IsFixed)
                return;
            var growth = weight * (rate - known);
            Add(from, growth);
            if (period.Payment == to)
                return;
            Add(period.Payment, growth);
            Add(to, -growth);
        }

        void Add(DateOnly date, double value)
        {
            // Each date lies at or beside the last one.
            while (days[at] != date.DayNumber)
                at += days[at] < date.DayNumber ? 1 : -1;
            values[at] += sign * value;
            earliest = Math.Min(earliest, at);
        }
    }

    public static bool IsOutstanding(in Period period, DateOnly today) => period.Payment > today && period.Notional > 0;

    private static int[] Days(Swap swap, Exercise exercise, Rates rates)
    {
        List<int> days = new(swap.Fixed.Periods.Length + (3 * swap.Floating.Periods.Length));
        foreach (var period in swap.Floating.Periods.AsSpan(exercise.FirstFloating))
        {
            if (!IsOutstanding(period, rates.Today))
                continue;
            Add(period.Start > rates.Today ? period.Start : swap.Floating.Coupon.Project(period, rates).From);
            Add(period.End);
            Add(period.Payment);
        }

        foreach (var period in swap.Fixed.Periods.AsSpan(exercise.FirstFixed))
        {
            if (IsOutstanding(period, rates.Today))
                Add(period.Payment);
        }

        return [.. days];

        // Most dates come in order.
        void Add(DateOnly date)
        {
            if (days.Count == 0 || date.DayNumber > days[^1])
                days.Add(date.DayNumber);
            else if (date.DayNumber != days[^1] && days.BinarySearch(date.DayNumber) is < 0 and var missing)
                days.Insert(~missing, date.DayNumber);
        }
    }
}
