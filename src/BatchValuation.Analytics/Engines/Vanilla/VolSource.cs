using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>Where a vanilla engine gets an option's implied vol.</summary>
internal abstract record VolSource
{
    /// <summary>The surface is asked for only by sources that use quotes.</summary>
    public Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option)
        where TSurface : class, IVolSurface => this is Constant constant ? constant.Vol : At(surface.Value, option);

    public abstract Vol At(IVolSurface surface, in OptionPoint option);

    /// <summary>It prices a quoted option at its quote.</summary>
    public virtual bool ReturnsQuotes => false;

    /// <summary>The strike at and below which it has no vol.</summary>
    public virtual double Floor(SabrCube cube, in OptionPoint option) =>
        this switch
        {
            Atm { Basis: { IsLognormal: true } basis } => -basis.Shift,
            Quotes { Basis: { IsLognormal: true } basis } => -basis.Shift,
            _ => double.NegativeInfinity,
        };

    /// <summary>A model that is fitted to the quotes for each option, and supplies its own derivatives.</summary>
    public abstract record Fitted : VolSource
    {
        public override bool ReturnsQuotes => true;

        /// <summary>
        /// Adds the derivatives through the vol surface. Gives the option's value, and weight times its derivatives as
        /// the curves move.
        /// </summary>
        public abstract OptionRisk AddRisk(
            OptionType type,
            OptionPoint option,
            SurfaceRisk risk,
            double weight,
            Gradient gradient
        );
    }

    public sealed record Constant(Vol Vol) : VolSource
    {
        public double LowestStrike => Vol.Basis.IsLognormal ? -Vol.Basis.Shift : double.NegativeInfinity;

        public override Vol At(IVolSurface surface, in OptionPoint option) => Vol;
    }

    public sealed record Atm(VolBasis Basis) : VolSource
    {
        public override Vol At(IVolSurface surface, in OptionPoint option) => new(Basis, surface.AtmVol(option, Basis));
    }

    public sealed record Quotes(VolBasis Basis) : VolSource
    {
        public override bool ReturnsQuotes => true;

        public override Vol At(IVolSurface surface, in OptionPoint option) =>
            new(Basis, surface.QuotedVol(option, Basis));
    }

    /// <param name="Grid">
    /// Solves the PDE at the cube's parameters; null takes the formula that the cube was fitted with.
    /// </param>
    /// <param name="Residuals">Adds the fit's residuals, so that the quotes are returned. Not with a grid.</param>
    public sealed record SabrSmile(PdeGrid? Grid = null, bool Residuals = false) : VolSource
    {
        public override bool ReturnsQuotes => Residuals;

        public override double Floor(SabrCube cube, in OptionPoint option) =>
            cube.Point(cube.Locate(option)) is var point && cube.Settings.Formula.HasFloor(point.Beta)
                ? -point.Shift
                : double.NegativeInfinity;

        public override Vol At(IVolSurface surface, in OptionPoint option)
        {
            if (Grid is null)
            {
                return Residuals
                    ? surface.Cube.SabrVol(option).Plus(surface.Residual(option))
                    : surface.Cube.SabrVol(option);
            }

            if (surface.Cube.Settings.Formula == SabrFormula.FreeBoundary)
            {
                throw new ValuationException(
                    "the pde method has no free boundary; price a free-boundary cube by formula or monte-carlo"
                );
            }
            return Vol.Normal(
                new SabrPde(surface.Cube.Parameters(option), option.Forward, option.Expiry, Grid).Vol(option.Strike)
            );
        }
    }
}
