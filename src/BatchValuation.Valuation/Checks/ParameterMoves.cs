using BatchValuation.Analytics;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Checks;

/// <summary>Finds the nodes whose SABR parameters have moved far since an earlier run.</summary>
internal static class ParameterMoves
{
    public static IEnumerable<WarningRow> Warnings(DayMarkets today, EarlierRun previous) =>
        from now in today.Results.Calibrations
        join old in previous.Pricers.Markets.Results.Calibrations on now.Subject() equals old.Subject()
        let moves = Large(today.Settings.Controls, now, old)
        where moves.Length > 0
        select new UnweighedWarning(
            WarningCode.ParameterMove,
            now.Subject(),
            $"{moves} since run {previous.RunId}",
            QuoteDoubt.OfNode(now.Index, now.Kind, now.Expiry, now.Tenor, NodeDoubts.OfMove(now, old)) with
            {
                IsOfFit = true,
            }
        );

    private static string Large(ControlSettings limits, CalibrationRow now, CalibrationRow old)
    {
        // Alphas of different formulas, betas or shifts do not compare.
        var sameScale = (now.Formula, now.Beta, now.Shift) == (old.Formula, old.Beta, old.Shift);
        (string Name, double? From, double? To, double? Limit)[] moves =
        [
            ("alpha", old.Alpha, now.Alpha, sameScale ? limits.AlphaMoveShare * old.Alpha : null),
            ("rho", old.Rho, now.Rho, limits.RhoMove),
            ("nu", old.Nu, now.Nu, limits.NuMove),
        ];
        return string.Join(
            ", ",
            moves
                .Where(m => m.To - m.From > m.Limit || m.From - m.To > m.Limit)
                .Select(m => $"{m.Name} from {m.From:G4} to {m.To:G4}")
        );
    }
}
