namespace BatchValuation.Valuation.Results;

/// <summary>Rows on their way out. A cell is null, text, a number, a truth value, a date or a time.</summary>
internal sealed record Table(string Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows);
