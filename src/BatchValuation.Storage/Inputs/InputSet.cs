using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Storage.Inputs;

/// <summary>Rows of one table that a run freezes for one purpose.</summary>
/// <param name="Column">Of <c>valuation.run_inputs</c>, which holds their ids.</param>
/// <param name="Condition">On the table's current rows <c>c</c>, in terms of <see cref="ScopeSql"/>.</param>
internal abstract record InputSet(string Column, string Condition)
{
    /// <summary>False for rows that bear on a warning alone. They are no reason for a new run.</summary>
    public bool BearsOnFigures { get; init; } = true;
}

/// <inheritdoc/>
internal sealed record InputSet<TRow>(string Column, string Condition) : InputSet(Column, Condition)
{
    public Func<MarketData, List<TRow>, MarketData>? IntoMarket { get; init; }

    public Func<BookData, List<TRow>, BookData>? IntoBook { get; init; }
}
