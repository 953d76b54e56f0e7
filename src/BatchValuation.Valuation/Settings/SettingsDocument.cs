using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BatchValuation.Valuation.Settings;

/// <summary>Settings as JSON: the built-in defaults, and a user's file laid over them.</summary>
internal static class SettingsDocument
{
    private static readonly JsonNodeOptions AnyCase = new() { PropertyNameCaseInsensitive = true };

    private static JsonObject Embedded(string name)
    {
        using var reader = new StreamReader(typeof(SettingsDocument).Assembly.GetManifestResourceStream(name)!);
        return Parse(reader.ReadToEnd(), name);
    }

    /// <summary>Adds the built-in indices that the settings do not define themselves, under what they do say of them.</summary>
    /// <returns>Those that the settings did not mention at all.</returns>
    public static HashSet<string> AddFurtherIndices(JsonObject document)
    {
        var (further, unmentioned) = (Embedded("indices.json"), new HashSet<string>());
        if (document["Indices"] is not JsonObject indices || document["Markets"] is not JsonObject markets)
            return unmentioned;

        foreach (var name in further["Indices"]!.AsObject().Select(index => index.Key))
        {
            if (indices[name] is JsonObject own && own.ContainsKey("Currency"))
                continue;
            if (!indices.ContainsKey(name) && !markets.ContainsKey(name))
                unmentioned.Add(name);
            Underlay(indices, name, further["Indices"]!);
            Underlay(markets, name, further["Markets"]!);
        }

        return unmentioned;

        static void Underlay(JsonObject section, string name, JsonNode builtIn)
        {
            var entry = builtIn[name]!.DeepClone().AsObject();
            if (section[name] is JsonObject own)
                Overlay(entry, own, name);
            if (section[name] is null or JsonObject)
            {
                section.Remove(name);
                section[name] = entry;
            }
        }
    }

    /// <summary>
    /// Sections merge key by key. A list, an engine and the set of schedules replace the default; null removes it.
    /// </summary>
    public static JsonObject OverDefaults(params IEnumerable<(string Json, string Source)> layers)
    {
        var document = Embedded("defaults.json");
        foreach (var (json, source) in layers)
            Overlay(document, Parse(json, source), parent: "");
        return document;
    }

    public static JsonObject Parse(string json, string source)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            };
            using var document = JsonDocument.Parse(json, options);
            return ToNode(document.RootElement, source) as JsonObject
                ?? throw new RefusedException($"The settings in {source} must be one JSON object.");
        }
        catch (JsonException e)
        {
            throw new RefusedException(
                $"The settings in {source} are not valid JSON: see line {e.LineNumber + 1}, position "
                    + $"{e.BytePositionInLine + 1}."
            );
        }
    }

    /// <summary>
    /// The named sections with keys sorted and numbers in one spelling, so that equal settings give equal text.
    /// </summary>
    public static string Canonical(JsonObject document, IEnumerable<string> sections) =>
        Sorted(
                new JsonObject(
                    sections
                        .Where(s => document[s] is not null)
                        .Select(s => KeyValuePair.Create(s, document[s]?.DeepClone()))
                )
            )!
            .ToJsonString();

    private static JsonNode? Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject section => new JsonObject(
                section
                    .OrderBy(p => p.Key, StringComparer.Ordinal)
                    .Select(p => KeyValuePair.Create(p.Key, Sorted(p.Value)))
            ),
            JsonArray list => new JsonArray([.. list.Select(Sorted)]),
            JsonValue value
                when value.GetValueKind() == JsonValueKind.Number
                    && double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture) is var number
                    && double.IsFinite(number) => number,
            _ => node?.DeepClone(),
        };

    private static JsonNode? ToNode(JsonElement element, string source)
    {
        if (element.ValueKind == JsonValueKind.Array)
            return new JsonArray(AnyCase, [.. element.EnumerateArray().Select(item => ToNode(item, source))]);
        if (element.ValueKind != JsonValueKind.Object)
            return JsonValue.Create(element.Clone());
        var section = new JsonObject(AnyCase);
        foreach (var property in element.EnumerateObject())
        {
            if (!section.TryAdd(property.Name, ToNode(property.Value, source)))
                throw new RefusedException($"The settings in {source} give '{property.Name}' twice in one section.");
        }

        return section;
    }

    private static void Overlay(JsonObject target, JsonObject overlay, string parent)
    {
        foreach (var (key, value) in overlay)
        {
            var replaces =
                parent.Equals("Engines", StringComparison.OrdinalIgnoreCase)
                || key.Equals("Schedules", StringComparison.OrdinalIgnoreCase);
            if (value is null && target.Remove(key))
                continue;
            if (!replaces && value is JsonObject section && target[key] is JsonObject existing)
                Overlay(existing, section, key);
            else
                target[key] = value?.DeepClone();
        }
    }
}
