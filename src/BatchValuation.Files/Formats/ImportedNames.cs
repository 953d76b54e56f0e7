using System.Collections.Concurrent;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Formats;

/// <summary>A trade with a feature that we do not model.</summary>
internal sealed class UnsupportedException(string reason) : Exception(reason);

/// <summary>Resolves ORE's, Strata's and FpML's names for indices, calendars and conventions.</summary>
internal sealed class ImportedNames(ValuationSettings settings)
{
    private static readonly ConcurrentDictionary<bool, BusinessCalendar> UnitedStates = [];
    private static readonly Lazy<BusinessCalendar> Weekends = new(() => new BusinessCalendar("weekends", []));

    private readonly Dictionary<string, BusinessCalendar?> _calendars = [];

    public static string Index(string name) =>
        name.ToUpperInvariant() switch
        {
            "ESTER" => "ESTR",
            "EUR-ESTER" or "EUR-EUROSTR" or "EUR-EUROSTR-COMPOUND" or "EUR-ESTR-COMPOUND" => "EUR-ESTR",
            "USD-SOFR-COMPOUND" => "USD-SOFR",
            "GBP-SONIA-COMPOUND" => "GBP-SONIA",
            _ => name,
        };

    public static Adjustment Convention(string name) =>
        Header.Normalize(name) switch
        {
            "mf" or "modifiedfollowing" or "modfollowing" or "modfollow" => Adjustment.ModifiedFollowing,
            "f" or "following" or "follow" => Adjustment.Following,
            "p" or "preceding" => Adjustment.Preceding,
            "mp" or "modifiedpreceding" or "modpreceding" => Adjustment.ModifiedPreceding,
            "u" or "unadjusted" or "noadjust" or "none" or "indiff" => Adjustment.None,
            _ => throw new UnsupportedException($"the business day convention {ImportFaults.Quote(name)}"),
        };

    public static DayCount ParseDayCount(string name) =>
        Choices.Find<DayCount>(name) ?? throw new UnsupportedException($"the day count {ImportFaults.Quote(name)}");

    public RateIndex? Find(string name, Tenor? tenor = null) =>
        (
            settings.Markets.GetValueOrDefault(Index(name))
            ?? settings.Markets.GetValueOrDefault(IndexAliases.Spell(name, tenor))
        )?.Index;

    /// <summary>
    /// Resolves a swap index such as EUR-CMS-10Y to its floating index, by ORE's standard conventions.
    /// </summary>
    public (RateIndex Index, Tenor Tenor)? FindCms(string name)
    {
        if (
            name.ToUpperInvariant().Split('-') is not [var currency, "CMS", .. var tag, var length]
            || !Tenor.TryParse(length, out var tenor)
        )
        {
            return null;
        }

        var index = (currency, tag) switch
        {
            (_, [var own]) => Find($"{currency}-{own}"),
            ("EUR", []) => Find(tenor.Months > 12 ? "EUR-EURIBOR-6M" : "EUR-EURIBOR-3M"),
            ("USD", []) => Find("USD-LIBOR-3M"),
            ("GBP" or "CHF", []) => Find($"{currency}-LIBOR-{(tenor.Months > 12 ? 6 : 3)}M"),
            _ => null,
        };
        return index is null ? null : (index, tenor);
    }

    public RateIndex RateIndex(string name, Tenor? tenor = null) =>
        Find(name, tenor)
        ?? throw new UnsupportedException(
            $"the settings have no index {ImportFaults.Quote(name)}; add it under Indices and Markets"
        );

    /// <summary>
    /// One calendar, or several joined by plus signs or commas. Null means that every day is a business day.
    /// </summary>
    public BusinessCalendar? Calendar(string names)
    {
        if (_calendars.TryGetValue(names, out var known))
            return known;
        var parts = names
            .Split(['+', ','], StringSplitOptions.TrimEntries)
            .Select(SingleCalendar)
            .OfType<BusinessCalendar>()
            .Distinct()
            .ToList();
        return _calendars[names] =
            parts.Count < 2
                ? parts.FirstOrDefault()
                : new BusinessCalendar(names, Days().Where(day => parts.Exists(c => !c.IsBusinessDay(day))));
    }

    private static IEnumerable<DateOnly> Days()
    {
        for (
            var day = new DateOnly(BusinessCalendar.FirstYear, 1, 1);
            day.Year <= BusinessCalendar.LastYear;
            day = day.AddDays(1)
        )
        {
            yield return day;
        }
    }

    // US federal holidays. The settlement calendar moves a Saturday holiday to Friday; the Federal Reserve's does not.
    private static BusinessCalendar Federal(bool observesSaturdays) =>
        UnitedStates.GetOrAdd(observesSaturdays, _ => new BusinessCalendar(
            "US",
            Days()
                .Where(day =>
                    IsFixedHoliday(day)
                    || (day.DayOfWeek, day.Month, (day.Day + 6) / 7) switch
                    {
                        (DayOfWeek.Monday, _, _) when IsFixedHoliday(day.AddDays(-1)) => true,
                        (DayOfWeek.Monday, 1, 3) => day.Year >= 1986,


                        (DayOfWeek.Monday, 2, 3)
                        or
                        (DayOfWeek.Monday, 9, 1)
                        or
                        (DayOfWeek.Monday, 10, 2)
                        or (DayOfWeek.Thursday, 11, 4) => true,
                        (DayOfWeek.Monday, 5, _) => day.Day >= 25,
                        (DayOfWeek.Friday, _, _) => observesSaturdays && IsFixedHoliday(day.AddDays(1)),
                        _ => false,
                    }
                )
        ));

    private static bool IsFixedHoliday(DateOnly day) =>
        day is (_, 1, 1) or (>= 2022, 6, 19) or (_, 7, 4) or (_, 11, 11) or (_, 12, 25);

    private BusinessCalendar? SingleCalendar(string name) =>
        settings.Calendars.GetValueOrDefault(name)
        ?? Header.Normalize(name) switch
        {
            "tgt" or "eur" or "euta" => settings.Calendars["TARGET"],
            "uk" or "gb" or "gbp" or "gblo" or "lnb" => settings.Calendars["London"],
            "se" or "sek" or "sest" or "sst" => settings.Calendars["Stockholm"],
            "usgs" => settings.Calendars["US-SOFR"],
            "us" or "usa" or "usd" or "nyb" or "usset" => Federal(observesSaturdays: true),
            "usny" or "nyfd" or "usfed" => Federal(observesSaturdays: false),
            "ch" or "chf" or "chzu" or "zub" => settings.Calendars["Zurich"],
            "defr" => settings.Calendars["Frankfurt"],
            "no" or "nok" or "noos" => settings.Calendars["Oslo"],
            "dk" or "dkk" or "dkco" => settings.Calendars["Copenhagen"],
            "pl" or "pln" or "plwa" => settings.Calendars["Warsaw"],
            "cz" or "czk" or "czpr" => settings.Calendars["Prague"],
            "hu" or "huf" or "hubu" => settings.Calendars["Budapest"],
            "ca" or "cad" or "cato" or "trb" => settings.Calendars["Toronto"],
            "mx" or "mxn" or "mxmc" => settings.Calendars["Mexico"],
            "cl" or "clp" or "clsa" => settings.Calendars["Santiago"],
            "co" or "cop" or "cobo" => settings.Calendars["Bogota"],
            "jp" or "jpy" or "jpto" or "tkb" => settings.Calendars["Tokyo"],
            "au" or "aud" or "ausy" or "syb" => settings.Calendars["Sydney"],
            "nz" or "nzd" or "nzwe" or "nzau" => settings.Calendars["Wellington"],
            "za" or "zar" or "zajo" => settings.Calendars["Johannesburg"],
            "weekendsonly" or "satsun" => Weekends.Value,
            "noholidays" or "nullcalendar" => null,
            _ => throw new UnsupportedException($"the calendar {ImportFaults.Quote(name)}; add it under Calendars"),
        };
}
