using BatchValuation.Analytics;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Valuation.Results;

internal record WarningRow(WarningCode Code, string Subject, string Message)
{
    public Severity Severity { get; init; }

    /// <summary>The estimated effect on the book's value, without a sign; null where there is no estimate.</summary>
    public double? Impact { get; init; }

    public string? Currency { get; init; }

    /// <summary>How many trades it bears on, for a warning that is not about one trade.</summary>
    public int? Trades { get; init; }

    /// <summary>For a notice of a price or an engine.</summary>
    public static WarningRow Of(Notice notice, string subject) =>
        notice.Doubt is { } size
            ? new UnweighedWarning(notice.Code, subject, notice.Message, QuoteDoubt.OfVols(size))
            : new WarningRow(notice.Code, subject, notice.Message) { Impact = notice.Amount };
}

/// <summary>A warning whose impact is not known until the trades that read its subject are.</summary>
internal sealed record UnweighedWarning(WarningCode Code, string Subject, string Message, Doubt Doubt)
    : WarningRow(Code, Subject, Message);

/// <summary>One of the trades that a check bears on most.</summary>
/// <param name="Rank">1 for the largest impact.</param>
internal sealed record WarningTradeRow(
    WarningCode Code,
    string Subject,
    string Message,
    int Rank,
    string TradeId,
    double? Impact,
    string? Currency
);

/// <summary>What one chunk's trades of one currency add to a warning that is not about one trade alone.</summary>
internal sealed record WarningPartRow(WarningCode Code, string Subject, string Message)
{
    /// <summary>To one of the currency. Whole numbers add up the same in any order.</summary>
    public const double Units = 1e4;

    public const int TradesKept = 10;

    public string? Currency { get; init; }

    /// <summary>In <see cref="Units"/>; null if some trade's is not known.</summary>
    public double? Impact { get; init; }

    /// <summary><c>Controls.Materiality</c> in the same currency and units.</summary>
    public double Materiality { get; init; }

    public int Trades { get; init; }

    /// <summary>Those with the largest impacts.</summary>
    public string[] TradeIds { get; init; } = [];

    /// <summary>Theirs, in <see cref="Units"/>.</summary>
    public double[] Impacts { get; init; } = [];

    /// <summary>For a deal: the terms that it would share with one that offsets it.</summary>
    public string? Terms { get; init; }

    /// <summary>For a deal: its impact with the sign of our profit; null if no other deal can offset it.</summary>
    public double? Profit { get; init; }

    /// <summary>For a new trade: the import that brought it.</summary>
    public string? Batch { get; init; }

    /// <summary>From how many such trades on their batch has one warning for them all; null for a slip.</summary>
    public int? FoldedFrom { get; init; }
}
