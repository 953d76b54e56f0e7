using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

/// <summary>
/// One place in the settings. Readers return null for what is absent or bad, and note each fault under its path, so
/// that all are reported together. A key that nobody read is a fault too.
/// </summary>
internal sealed class SettingsNode
{
    private readonly JsonNode? _json;
    private readonly List<string> _faults;
    private readonly Dictionary<string, SettingsNode> _children = new(StringComparer.OrdinalIgnoreCase);
    private bool _faulted;

    private SettingsNode(JsonNode? json, string path, List<string> faults) =>
        (_json, Path, _faults) = (json, path, faults);

    public string Path { get; }

    public bool Exists => _json is not null;

    public bool IsText => _json?.GetValueKind() == JsonValueKind.String;

    public bool IsSection => _json is JsonObject;

    public SettingsNode this[string key]
    {
        get
        {
            if (!_children.TryGetValue(key, out var child))
            {
                _children[key] = child = new SettingsNode(
                    AsObject()?[key],
                    Path.Length == 0 ? key : $"{Path}.{key}",
                    _faults
                );
            }
            return child;
        }
    }

    /// <summary>Runs a reader over a document.</summary>
    /// <exception cref="RefusedException">Any value was bad, or any key unknown.</exception>
    public static T Read<T>(JsonObject document, string source, Func<SettingsNode, T> read)
    {
        var root = new SettingsNode(document, "", []);
        var result = read(root);
        root.RefuseUnknownKeys();
        return root._faults.Count == 0
            ? result
            : throw new RefusedException($"The settings in {source} were refused:", root._faults);
    }

    /// <summary>Notes the first fault at this place.</summary>
    public void Fault(string cause)
    {
        if (!_faulted)
            _faults.Add($"{Path}: {cause}");
        _faulted = true;
    }

    public SettingsNode Required()
    {
        if (!Exists)
            Fault("is required");
        return this;
    }

    /// <summary>The members of a section whose keys the user chooses.</summary>
    public List<(string Name, SettingsNode Node)> Entries() =>
        [.. (AsObject() ?? []).Select(pair => (pair.Key, this[pair.Key]))];

    public List<SettingsNode> Items()
    {
        if (_json is not JsonArray array)
        {
            Expect(JsonValueKind.Array, "a list in square brackets");
            return [];
        }

        return
        [
            .. array.Select(
                (item, i) => _children[$"[{i}]"] = new SettingsNode(item, $"{Path}[{i}]", _faults).Required()
            ),
        ];
    }

    public string? Text()
    {
        var text = Expect(JsonValueKind.String, "text in quotes")?.GetValue<string>();
        if (text is null || !string.IsNullOrWhiteSpace(text))
            return text;
        Fault("is empty");
        return null;
    }

    public bool? Flag() =>
        _json?.GetValueKind() == JsonValueKind.True ? true
        : Expect(JsonValueKind.False, "true or false") is null ? null
        : false;

    public double? Number(double lowest, double highest, string hint = "")
    {
        if (Expect(JsonValueKind.Number, "a number") is not { } json)
            return null;
        var value = double.Parse(json.ToJsonString(), CultureInfo.InvariantCulture);
        if (value >= lowest && value <= highest)
            return value;
        Fault($"{value} is not between {lowest} and {highest}{hint}");
        return null;
    }

    /// <summary>A rate or a vol, which users may mistake for a percentage.</summary>
    public double? Decimal(double lowest, double highest) =>
        Number(lowest, highest, "; settings hold decimals, so 1% is 0.01");

    public int? Integer(int lowest, int highest)
    {
        var value = Number(lowest, highest);
        if (value is null || double.IsInteger(value.Value))
            return (int?)value;
        Fault($"{value} is not a whole number");
        return null;
    }

    public T? Choice<T>()
        where T : struct, Enum => Parsed(EnumNames.Find<T>, $"one of {string.Join(", ", EnumNames.All<T>())}");

    public DateOnly? Date() =>
        Parsed<DateOnly>(
            text =>
                DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) && BusinessCalendar.Covers(date) ? date : null,
            $"a date such as 2024-12-31, from {BusinessCalendar.FirstYear} to {BusinessCalendar.LastYear}"
        );

    public Tenor? Tenor() =>
        Parsed<Tenor>(
            text => Analytics.Time.Tenor.TryParse(text, out var tenor) ? tenor : null,
            "a tenor such as 6M or 1Y"
        );

    /// <summary>The member of a collection that this text names.</summary>
    public T? OneOf<T>(IReadOnlyDictionary<string, T> choices)
        where T : class
    {
        if (Text() is not { } name)
            return null;
        if (!choices.TryGetValue(name, out var choice))
            Fault(EnumNames.NotOneOf(name, choices.Keys));
        return choice;
    }

    public T? Parsed<T>(Func<string, T?> parse, string expected)
        where T : struct
    {
        if (Text() is not { } text)
            return null;
        var value = parse(text);
        if (value is null)
            Fault($"'{text}' is not {expected}");
        return value;
    }

    /// <summary>Leaves the keys below this place unjudged, when a fault here makes them unreadable.</summary>
    public void Abandon() => _faulted = true;

    private JsonObject? AsObject() => Expect(JsonValueKind.Object, "a section in braces") as JsonObject;

    // The value itself is not shown: it might be a secret.
    private JsonNode? Expect(JsonValueKind kind, string expected)
    {
        if (_json is null || _json.GetValueKind() == kind)
            return _json;
        Fault($"must be {expected}");
        return null;
    }

    private void RefuseUnknownKeys()
    {
        if (_faulted)
            return;
        var known = string.Join(", ", _children.Keys);
        foreach (var (key, _) in _json as JsonObject ?? [])
        {
            if (!_children.ContainsKey(key))
                this[key].Fault($"is not a setting; known here: {known}");
        }

        foreach (var child in _children.Values)
            child.RefuseUnknownKeys();
    }
}
