using BatchValuation.Valuation;

namespace BatchValuation.Storage.Access;

/// <summary>One page of a list. Pages count from 1.</summary>
internal sealed record Paged<T>(IReadOnlyList<T> Items, int Page, int PageSize, long Total);

internal readonly record struct PageRequest
{
    public const int LargestSize = 1000;

    public PageRequest(int? page, int? size)
    {
        (Page, Size) = (page ?? 1, size ?? 50);
        if (Page < 1 || Size is < 1 or > LargestSize)
            throw new RefusedException($"Pages count from 1, and hold from 1 to {LargestSize} rows.");
    }

    public int Page { get; }

    public int Size { get; }

    /// <summary>Made of numbers only, so it is safe in SQL.</summary>
    public string Sql => $"LIMIT {Size} OFFSET {(long)Size * (Page - 1)}";

    public Paged<T> Of<T>(IReadOnlyList<T> items, long total) => new(items, Page, Size, total);
}
