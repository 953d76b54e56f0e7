using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines;

/// <summary>Where a vanilla engine gets an option's implied vol.</summary>
internal abstract record VolSource
{
    /// <summary>The surface is asked for only by sources that use quotes.</summary>
    public Vol At<TSurface>(Outcome<TSurface> surface, in OptionPoint option)
        where TSurface : class, IVolSurface => this is Constant constant ? constant.Vol : At(surface.Value, option);

    public abstract Vol At(IVolSurface surface, in OptionPoint option);

    public sealed record Constant(Vol Vol) : VolSource
    {
        public override Vol At(IVolSurface surface, in OptionPoint option) => Vol;
    }

    public sealed record Atm(VolBasis Basis) : VolSource
    {
        public override Vol At(IVolSurface surface, in OptionPoint option) => new(Basis, surface.AtmVol(option, Basis));
    }

    public sealed record Quotes(VolBasis Basis) : VolSource
    {
        public override Vol At(IVolSurface surface, in OptionPoint option) => new(Basis, surface.QuotedVol(option, Basis));
    }

    public sealed record SabrSmile : VolSource
    {
        public override Vol At(IVolSurface surface, in OptionPoint option) => surface.Cube.SabrVol(option);
    }
}
