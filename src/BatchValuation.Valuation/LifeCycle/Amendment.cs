using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

internal static class Amendment
{
    /// <summary>Each term in which two versions of a trade differ, such as "strike from 0.039 to 0.0039".</summary>
    public static List<string> Describe(Trade before, Trade after) =>
        [
            .. TradeTerm
                .Changes(before, after)
                .Select(term => $"{term.Name} from {Text(term.Before)} to {Text(term.After)}"),
        ];

    private static string Text(object? term) =>
        term switch
        {
            null => "none",
            double number => number.ToString("#,0.##########"),
            DateOnly date => date.ToString("O"),
            bool flag => flag ? "true" : "false",
            DayCount dayCount => IndexSettings.Spell(dayCount),
            Enum choice => EnumNames.Spell(choice),
            _ => term.ToString()!,
        };
}
