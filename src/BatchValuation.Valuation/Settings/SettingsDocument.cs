using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BatchValuation.Valuation.Settings;

/// <summary>Settings as JSON: the built-in defaults, and a user's file laid over them.</summary>
internal static class SettingsDocument
{
    private static readonly JsonNodeOptions AnyCase = new() { PropertyNameCaseInsensitive = true };

    private static JsonObject Defaults()
    {
        using var reader = new StreamReader(
            typeof(SettingsDocument).Assembly.GetManifestResourceStream("defaults.json")!
        );
        return Parse(reader.ReadToEnd(), "the defaults");
    }

    /// <summary>
    /// Sections merge key by key. A list, an engine and the set of schedules replace the default; null removes it.
    /// </summary>
    public static JsonObject OverDefaults(params IEnumerable<(string Json, string Source)> layers)
    {
        var document = Defaults();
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
