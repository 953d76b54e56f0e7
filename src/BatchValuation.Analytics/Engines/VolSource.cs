using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines;

/// <summary>Where a vanilla engine gets an option's implied vol.</summary>
internal abstract record VolSource
{
    /// <summary>The surface is read only by sources that use quotes.</summary>
    public abstract Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option)
        where TSurface : class, IVolSurface;

    public sealed record Constant(Vol Vol) : VolSource
    {
        public override Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option) => Vol;
    }

    public sealed record Atm(VolBasis Basis) : VolSource
    {
        public override Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option) => new(Basis, surface.Value.AtmVol(option, Basis));
    }

    public sealed record Quotes(VolBasis Basis) : VolSource
    {
        public override Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option) => new(Basis, surface.Value.QuotedVol(option, Basis));
    }

    public sealed record SabrSmile : VolSource
    {
        public override Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option) => surface.Value.Cube.SabrVol(option);
    }
}
