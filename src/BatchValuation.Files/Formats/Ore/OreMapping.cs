using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>
/// Decides which curves and indices each ORE key feeds. The settings come first, then a key that names its index, then
/// one that only gives currency and tenor. Two sets of equal priority for one target are a fault.
/// </summary>
internal sealed class OreMapping(SheetContext source)
{
    public const string None = "none";

    private readonly List<MarketSettings> _markets = [.. source.Options.Settings.Markets.Values];
    private readonly List<Feed> _feeds = [];
    private readonly SortedDictionary<string, string> _suggestedKeys = new(StringComparer.Ordinal);
    private HashSet<string> _swapCurrencies = [];

    private enum Priority
    {
        Unnamed,
        Named,
        Configured,
    }

    /// <param name="repeated">Keys that the file gives two values on one date.</param>
    /// <returns>The curves or indices of each key. Null if keys conflict, with faults that suggest settings.</returns>
    public ILookup<string, string>? Map(IReadOnlyCollection<OreKey> keys, IReadOnlySet<string> repeated)
    {
        _swapCurrencies =
        [
            .. keys.Where(key => key.Instrument is CurveInstrumentType.Swap or CurveInstrumentType.Ois)
                .Select(key => key.Currency),
        ];
        foreach (
            var group in keys.Where(key => key.Kind is not null)
                .GroupBy(key => key.Kind == InputKind.SwaptionVols)
                .OrderBy(group => group.Key)
        )
        {
            var added = group.SelectMany(FeedsOf).ToList();
            _feeds.AddRange(
                added.GroupBy(feed => (feed.Target, feed.Key.Kind, Slot: Slot(feed.Key))).SelectMany(HighestPrioritySet)
            );
        }

        // Zero rates and discount factors are a whole curve by themselves.
        var whole = _feeds
            .Where(feed =>
                feed.Key
                    is { Kind: InputKind.Curves, Instrument: CurveInstrumentType.Zero or CurveInstrumentType.Discount }
            )
            .Select(feed => feed.Target)
            .ToHashSet();
        _feeds.RemoveAll(feed =>
            feed.Priority != Priority.Configured && CompletesSwaps(feed.Key) && whole.Contains(feed.Target)
        );

        // If a currency's swaps are all on other indices, this index's deposits must not form a curve on their own.
        var backed = _feeds.Where(feed => IsSwapOrWholeCurve(feed.Key)).Select(feed => feed.Target).ToHashSet();
        _feeds.RemoveAll(feed =>
            feed.Priority != Priority.Configured
            && CompletesSwaps(feed.Key)
            && !backed.Contains(feed.Target)
            && _swapCurrencies.Contains(feed.Key.Currency)
        );
        foreach (
            var set in _feeds.Where(feed => repeated.Contains(feed.Key.Text)).GroupBy(feed => feed.Key.Set).ToList()
        )
        {
            ReportConflict(
                $"gives {set.First().Key.Text} two values on one date; take one out, or leave out its set",
                set.Key,
                None
            );
            _feeds.RemoveAll(feed => feed.Key.Set == set.Key);
        }
        CheckPillars();
        if (_suggestedKeys.Count == 0)
        {
            ReportSources();
            return _feeds.ToLookup(feed => feed.Key.Text, feed => feed.Target);
        }

        var entries = string.Join(", ", _suggestedKeys.Select(pair => $"\"{pair.Key}\": \"{pair.Value}\""));
        source.Fault(
            null,
            null,
            $"one way to settle all this is a --config file with {{ \"Import\": {{ \"OreKeys\": {{ {entries} }} }} }}"
        );
        return null;
    }

    /// <summary>The index of a basis swap's other leg; null unless exactly one index of the settings matches.</summary>
    public string? Against(OreKey key)
    {
        var markets = _markets.FindAll(m =>
            m.Index.Currency == key.Currency && HasTenor(m.Index, key.AgainstTenor!.Value)
        );
        if (markets.Count > 1)
            markets.RemoveAll(m => !m.IsMentioned);
        return markets is [var only] ? only.Index.Name : null;
    }

    public RateIndex? IndexOf(string curve) =>
        (
            source.Options.Settings.Curve(curve).Market
            ?? _markets.Find(m => m.Index.Name == curve && m.ForwardCurve == curve)
            ?? _markets.Find(m => m.ForwardCurve == curve)
        )?.Index;

    // Only one set may fill a slot. Deposits, FRAs, futures and dated OIS each have a slot, so they can join the swaps.
    private static string Slot(OreKey key) =>
        key.Term.From is not null
        || key is { Kind: InputKind.Curves, Instrument: CurveInstrumentType.Deposit or CurveInstrumentType.Fra }
            ? $"{key.Instrument}{key.IndexTenor}"
            : "";

    private static bool CompletesSwaps(OreKey key) => Slot(key).Length > 0;

    private static bool IsSwapOrWholeCurve(OreKey key) => key.Kind == InputKind.Curves && !CompletesSwaps(key);

    private static bool HasTenor(RateIndex index, Tenor tenor) =>
        index.IsOvernight ? tenor.Days == 1 : tenor == index.Floating.Tenor;

    private static bool Matches(RateIndex index, OreKey key)
    {
        var hasCurrency = index.Currency.Equals(key.Currency, StringComparison.OrdinalIgnoreCase);
        var hasTenor = key.IndexTenor is not { } tenor || HasTenor(index, tenor);
        var hasName =
            key.Name is null
            || $"-{index.Name}-".Contains($"-{ImportedNames.Index(key.Name)}-", StringComparison.OrdinalIgnoreCase);
        return hasCurrency && hasTenor && hasName;
    }

    private IEnumerable<Feed> FeedsOf(OreKey key)
    {
        var patterns = source.Options.OreKeys.Where(pair => key.Matches(pair.Key)).ToList();
        if (patterns.Count == 0)
        {
            return Targets(key)
                .Select(target => new Feed(key, target, key.Name is null ? Priority.Unnamed : Priority.Named));
        }
        var (pattern, targets) = patterns.MaxBy(pair => (pair.Key.Split('/').Length, pair.Key.Length));
        return targets
            .Where(target => !target.Equals(None, StringComparison.OrdinalIgnoreCase))
            .Select(target =>
                source.Import.KnownNames.TryGetValue(target, out var known)
                && (key.Kind == InputKind.Curves || source.Options.Settings.Markets.ContainsKey(known))
                    ? new Feed(key, known, Priority.Configured)
                    : throw new UnreadableException(
                        $"Import.OreKeys.{pattern}: the settings have no "
                            + $"{(key.Kind == InputKind.Curves ? "curve" : "index")} '{target}'"
                    )
            );
    }

    private IEnumerable<string> Targets(OreKey key)
    {
        if (key.Kind == InputKind.Fixings)
        {
            var names = new ImportedNames(source.Options.Settings);
            return names.FindCms(key.Text) is var (index, tenor) ? [new CmsCoupon(index, tenor, 0).Name]
                : names.Find(key.Text) is { } own ? [own.Name]
                : [];
        }
        if (key is { Kind: InputKind.Curves, Instrument: CurveInstrumentType.Zero or CurveInstrumentType.Discount })
        {
            return
            [
                source.Import.KnownNames.GetValueOrDefault(
                    ImportedNames.Index(key.Name!),
                    ImportedNames.Index(key.Name!)
                ),
            ];
        }
        // Without an OreKeys pattern, a key feeds only an index that the settings or --index name.
        var markets = _markets.FindAll(m =>
            Matches(m.Index, key)
            && (m.IsMentioned || m.Index.Name.Equals(source.Options.Index, StringComparison.OrdinalIgnoreCase))
        );
        if (key.Kind == InputKind.Curves)
        {
            markets.RemoveAll(_ => key.AgainstTenor is not null && Against(key) is null);
            markets.RemoveAll(m =>
                key.Instrument == CurveInstrumentType.Deposit
                && key.StartDays != (m.Index.IsOvernight ? 0 : m.Index.SpotLag)
            );
        }
        else if (
            markets.Find(m => m.Index.Name.Equals(source.Options.Index, StringComparison.OrdinalIgnoreCase)) is
            { } chosen
        )
        {
            markets = [chosen];
        }
        else if (key.Kind == InputKind.SwaptionVols && key.Name is null)
        {
            // ORE uses a currency's cube for each of its indices. Without an index's curve there is nothing to fit it
            // on.
            var quoted = markets.FindAll(m =>
                _feeds.Exists(feed => feed.Target == m.ForwardCurve && IsSwapOrWholeCurve(feed.Key))
            );
            if (quoted.Count > 0 || _swapCurrencies.Contains(key.Currency))
            {
                return quoted
                    .Where(m => !m.Index.IsOvernight || quoted.TrueForAll(other => other.Index.IsOvernight))
                    .Select(m => m.Index.Name);
            }
        }

        var targets = markets
            .Select(m => key.Kind == InputKind.Curves ? m.ForwardCurve : m.Index.Name)
            .Distinct()
            .ToList();
        if (targets.Count > 1 && !_suggestedKeys.ContainsKey(key.Set))
        {
            ReportConflict(
                $"{key.Set} may be for "
                    + $"{string.Join(" or ", targets)}{(key.Kind == InputKind.Curves ? "" : "; --index names one")}",
                key.Set,
                targets[0]
            );
        }
        return targets.Take(1);
    }

    private IEnumerable<Feed> HighestPrioritySet(IEnumerable<Feed> rivals)
    {
        var highest = rivals.Max(feed => feed.Priority);
        var sets = rivals
            .Where(feed => feed.Priority == highest)
            .GroupBy(feed => feed.Key.Set)
            .OrderBy(set => set.First().Key.VolType)
            .ToList();
        if (sets is [var only])
            return only;

        // Zero rates for some terms and swaps for others can be meant, if the settings say so.
        if (highest == Priority.Configured && sets.DistinctBy(set => set.First().Key.Instrument).Count() == sets.Count)
            return sets.SelectMany(set => set);
        foreach (var set in sets.Skip(1).Where(set => _suggestedKeys.GetValueOrDefault(set.Key) != None))
        {
            ReportConflict(
                $"both {sets[0].Key} and {set.Key} would feed {set.First().Target}, and sets must not be mixed",
                set.Key,
                None
            );
        }
        return sets[0];
    }

    private void CheckPillars()
    {
        var pillars = _feeds
            .Where(feed => feed.Key is { Kind: InputKind.Curves, Term.IsMonth: false })
            .GroupBy(feed => (feed.Target, feed.Key.Term.Length, feed.Key.Term.Date));
        foreach (var pillar in pillars.Where(p => p.DistinctBy(feed => feed.Key.Instrument).Count() > 1).ToList())
        {
            var (shorter, longer) = (
                pillar.MinBy(feed => feed.Key.Instrument)!.Key.Text,
                pillar.MaxBy(feed => feed.Key.Instrument)!.Key.Text
            );
            ReportConflict(
                $"{shorter} and {longer} end on the same date of {pillar.Key.Target}, which can take only one",
                shorter,
                None
            );
        }
    }

    private void ReportConflict(string cause, string pattern, string target)
    {
        source.Fault(null, null, cause);
        _suggestedKeys[pattern] = target;
    }

    private void ReportSources()
    {
        foreach (
            var target in _feeds
                .Where(feed => feed.Key.Kind != InputKind.Fixings)
                .GroupBy(feed => (feed.Target, feed.Key.Kind))
        )
        {
            var (name, isCurve) = (target.Key.Target, target.Key.Kind == InputKind.Curves);
            var remark =
                !source.Import.KnownNames.ContainsKey(name)
                    ? "; no market uses this curve, unless Import.OreKeys maps it to one"
                : isCurve && target.All(feed => CompletesSwaps(feed.Key))
                    ? "; warning: it has no swaps, so its last forward rate goes on for ever"
                : "";
            source.Note(
                $"{(isCurve ? "curve" : target.Key.Kind == InputKind.CapVols ? "caps on" : "swaptions on")} {name} "
                    + $"from {string.Join(", ", target.Select(feed => feed.Key.Set).Distinct())}{remark}"
            );
        }
    }

    private sealed record Feed(OreKey Key, string Target, Priority Priority);
}
