namespace BatchValuation.Files.Synthetic;

/// <summary>
/// Random numbers that are functions of their arguments, so that a date gets the same quotes in any range.
/// </summary>
internal readonly record struct SeededNoise(ulong Seed)
{
    /// <summary>An independent stream, derived from this one and a name.</summary>
    public SeededNoise For(string name) => name.Aggregate(this, (noise, letter) => noise.For(letter));

    // SplitMix64's finaliser (Steele, Lea and Flood, 2014).
    public SeededNoise For(long number)
    {
        var x = (Seed * 0x9E3779B97F4A7C15) + (ulong)number + 1;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return new SeededNoise(x ^ (x >> 31));
    }

    /// <summary>From 0 up to 1.</summary>
    public double Uniform(long number) => (For(number).Seed >> 11) * Math.ScaleB(1, -53);

    public T Pick<T>(long number, params ReadOnlySpan<T> choices) => choices[(int)(Uniform(number) * choices.Length)];

    /// <summary>Moves by about one a day, like a random walk, but stays within about 40 of zero.</summary>
    public double Walk(DateOnly date)
    {
        var sum = 0.0;
        for (var span = 1; span <= 256; span *= 2)
        {
            var (knot, days) = Math.DivRem(date.DayNumber, span);
            var (from, to) = (For(span).Uniform(knot) - 0.5, For(span).Uniform(knot + 1) - 0.5);
            sum += 1.4 * Math.Sqrt(span) * (from + ((to - from) * days / span));
        }

        return sum;
    }
}
