using System.Text.Json;
using System.Text.Json.Serialization;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using Microsoft.OpenApi;

namespace BatchValuation.Host.Web.Api;

/// <summary>Sets up the API's JSON, with the same names as the exports, and the OpenAPI document.</summary>
internal static class ApiJson
{
    public static void AddTo(IServiceCollection services)
    {
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json =>
        {
            var options = json.SerializerOptions;
            (options.PropertyNamingPolicy, options.NumberHandling) = (
                JsonNamingPolicy.SnakeCaseLower,
                JsonNumberHandling.Strict
            );
            options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
            options.Converters.Add(new AsText<Tenor>(Tenor.Parse));
            options.Converters.Add(new AsText<CurveTerm>(CurveTerm.Parse));
        });
        services.AddOpenApi(api =>
            api.AddSchemaTransformer(
                    (schema, context, _) =>
                    {
                        if (
                            context.JsonTypeInfo.Type == typeof(Tenor)
                            || context.JsonTypeInfo.Type == typeof(CurveTerm)
                        )
                        {
                            schema.Type = JsonSchemaType.String;
                        }
                        return Task.CompletedTask;
                    }
                )
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info = new OpenApiInfo
                        {
                            Title = "BatchValuation",
                            Version = "1",
                            Description = "Rates and vols are decimals. Money is in the trade's currency.",
                        };
                        document.AddComponent(
                            "token",
                            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                        );
                        document.Security =
                        [
                            new OpenApiSecurityRequirement
                            {
                                [new OpenApiSecuritySchemeReference("token", document)] = [],
                            },
                        ];
                        return Task.CompletedTask;
                    }
                )
        );
    }

    private sealed class AsText<T>(Func<string, T> parse) : JsonConverter<T>
        where T : struct
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
