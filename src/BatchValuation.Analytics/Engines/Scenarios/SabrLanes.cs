using System.Runtime.Intrinsics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>
/// One cube under every scenario, for the normal formula with a beta of zero. It is NaN for a scenario whose cube has
/// other nodes than today's, and wherever <see cref="SabrCube.SabrVol(in OptionPoint)"/> would fail.
/// </summary>
internal sealed class SabrLanes
{
    // Below it the kernel's logarithm loses more digits than its series does.
    private const double SmallZ = 1e-3;

    private readonly SabrCube _today;
    private readonly Lane[][] _atmVols;
    private readonly Lane[][] _rhos;
    private readonly Lane[][] _nus;

    private SabrLanes(SabrCube today, SabrCube?[] cubes)
    {
        _today = today;
        cubes = Array.ConvertAll(cubes, cube =>
            cube is not null && IsNormalSabr(cube) && Places(cube).SequenceEqual(Places(today)) ? cube : null
        );
        _atmVols = ByNode(point => point.AtmNormalVol);
        _rhos = ByNode(point => point.Rho);
        _nus = ByNode(point => point.Nu);

        Lane[][] ByNode(Func<SabrPoint, double> value) =>
            [
                .. today.Nodes.Select(
                    (_, node) => Lanes.Of(cubes, cube => cube is null ? double.NaN : value(cube.Point(node)))
                ),
            ];
    }

    /// <summary>Null for another formula or beta.</summary>
    public static SabrLanes? Of(SabrCube today, SabrCube?[] cubes) => IsNormalSabr(today) ? new(today, cubes) : null;

    /// <summary>Each scenario's vol times the root of the expiry.</summary>
    /// <param name="moneyness">The forward less the strike.</param>
    public void Deviations(double expiry, double tenor, ReadOnlySpan<Lane> moneyness, Span<Lane> deviations)
    {
        var (shorter, longer, weight) = _today.Locate(new OptionPoint(expiry, tenor, 0, 0));
        var root = Math.Sqrt(expiry);
        for (var i = 0; i < deviations.Length; i++)
        {
            var atm = Between(AtmVol(shorter, i), AtmVol(longer, i), weight);
            var rho = Between(Linear(_rhos, shorter, i), Linear(_rhos, longer, i), weight);
            var nu = Between(Linear(_nus, shorter, i), Linear(_nus, longer, i), weight);

            // Alpha is the ATM vol over this correction, so the correction cancels from the vol itself.
            var correction = Lane.One + (expiry / 24 * (Lanes.All(2) - (3 * rho * rho)) * nu * nu);
            var vol = atm / Kernel(nu * moneyness[i] * correction / atm, rho);
            var isSound = Vector512.GreaterThan(correction, Lane.Zero) & Vector512.GreaterThan(vol, Lane.Zero);
            deviations[i] = Vector512.ConditionalSelect(isSound, root * vol, Lanes.All(double.NaN));
        }
    }

    private static bool IsNormalSabr(SabrCube cube) =>
        cube.Settings.Formula == SabrFormula.Normal
        && Enumerable.Range(0, cube.Nodes.Count).All(node => cube.Point(node).Beta == 0);

    private static IEnumerable<(double Expiry, double Tenor, bool IsUsed)> Places(SabrCube cube) =>
        cube.Nodes.Select(
            (node, i) => (node.Smile.ExpiryYears, node.Smile.Tenor.Years, !double.IsNaN(cube.Point(i).AtmNormalVol))
        );

    private static Lane Between(Lane from, Lane to, double weight) => from + (weight * (to - from));

    private static Lane Linear(Lane[][] values, in ExpirySpan span, int i) =>
        Between(values[span.Earlier][i], values[span.Later][i], span.Weight);

    /// <inheritdoc cref="SabrStrike.Kernel"/>
    private static Lane Kernel(Lane z, Lane rho)
    {
        var (offset, below, above) = (z - rho, Lane.One - rho, Lane.One + rho);
        var s = Vector512.Sqrt((offset * offset) + (below * above));
        var isPositive = Vector512.GreaterThan(offset, Lane.Zero);
        var ratio =
            Vector512.ConditionalSelect(isPositive, s + offset, above)
            / Vector512.ConditionalSelect(isPositive, below, s - offset);

        var square = rho * rho;
        var second = (0.5 * square) - Lanes.All(1.0 / 6);
        var third = rho * ((0.625 * square) - Lanes.All(0.375));
        var series = Lane.One + (z * ((0.5 * rho) + (z * (second + (z * third)))));
        return Vector512.ConditionalSelect(
            Vector512.LessThan(Vector512.Abs(z), Lanes.All(SmallZ)),
            series,
            Vector512.Log(ratio) / z
        );
    }

    private Lane AtmVol(in ExpirySpan span, int i)
    {
        var (earlier, later) = (_atmVols[span.Earlier][i], _atmVols[span.Later][i]);
        return span.Earlier == span.Later
            ? earlier
            : Vector512.Sqrt(Between(earlier * earlier, later * later, span.VarianceWeight));
    }
}
