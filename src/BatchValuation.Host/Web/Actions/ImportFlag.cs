using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Files;
using BatchValuation.Files.Parsing;
using BatchValuation.Host.Web.Http;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Host.Web.Actions;

/// <summary>One of the import command's flags, as a form field or a query parameter.</summary>
/// <param name="Choices">Empty for free text.</param>
internal sealed record ImportFlag(
    string Name,
    string Title,
    string[] Choices,
    Func<ImportOptions, string, ImportOptions> Apply
)
{
    public static IReadOnlyList<ImportFlag> All { get; } =
    [
        new("date", "Date", [], (options, text) => options with { Date = QueryValues.Date(text, "date") }),
        new("index", "Index or curve", [], (options, text) => options with { Index = text }),
        Choice<InputKind>("as", "Kind", (options, value) => options with { As = value }),
        Choice<Unit>("unit", "Unit", (options, value) => options with { Unit = value }),
        Choice<VolType>("vol_type", "Vol type", (options, value) => options with { VolType = value }),
        new("shift", "Shift, such as 3%", [], (options, text) =>
            options with
            {
                Shift = Rate(text, "shift", InputLimits.Shift),
            }
        ),
        new("offset", "Offset, such as -25bp", [], (options, text) =>
            options with
            {
                Offset = Rate(text, "offset", InputLimits.Offset),
            }
        ),
        Choice<SmileStyle>("smile", "Smile", (options, value) => options with { Smile = value }),
        Choice<StrikeStyle>("strikes", "Strikes", (options, value) => options with { Strikes = value }),
        Choice<CurveInstrumentType>("instrument", "Instrument", (options, value) =>
            options with
            {
                Instrument = value,
            }
        ),
        Choice<DateOrder>("date_order", "Date order", (options, value) => options with { DateOrder = value }),
        Choice<DecimalMark>("decimal_mark", "Decimal mark", (options, value) => options with { DecimalMark = value }),
        new("party", "Our party, in FpML", [], (options, text) => options with { Party = text }),
        new("tenor", "Swap tenor of a smile grid", [], (options, text) =>
            options with
            {
                Tenor = Tenors.Parse(text) ?? throw new RefusedException("'tenor' must be a tenor such as 5Y."),
            }
        ),
        new("profile", "Profile", [], (options, text) => options with { Profile = text }),
        new("column", "Map columns: TITLE=NAME; …", [], (options, text) =>
            options with
            {
                Columns =
                [
                    .. text.Split(';', StringSplitOptions.RemoveEmptyEntries)
                        .Select(pair =>
                            ColumnName.Parse(pair)
                            ?? throw new RefusedException(
                                "'column' must be TITLE=NAME, or several of them with semicolons between."
                            )
                        ),
                ],
            }
        ),
        new("sheet", "Only this sheet", [], (options, text) => options with { Sheets = [text] }),
        new("ignore_column", "Column to ignore", [], (options, text) =>
            options with
            {
                IgnoredColumns = [.. options.IgnoredColumns, text],
            }
        ),
        new("replace", "Replace what is stored", ["true"], (options, text) =>
            options with
            {
                Replace = IsTrue(text, "replace"),
            }
        ),
        new("all_instruments", "Take ORE's futures and basis swaps", ["true"], (options, text) =>
            options with
            {
                AllInstruments = IsTrue(text, "all_instruments"),
            }
        ),
        new("skip_unsupported", "Leave out unsupported trades", ["true"], (options, text) =>
            options with
            {
                SkipUnsupported = IsTrue(text, "skip_unsupported"),
            }
        ),
    ];

    public string OnCommandLine => $"--{Name.Replace('_', '-')}";

    /// <param name="given">Looks up a form field or a query parameter by name.</param>
    public static ImportOptions Read(ImportOptions usual, Func<string, string?> given) =>
        All.Aggregate(usual, (options, flag) =>
            QueryValues.Text(given(flag.Name)) is { } text ? flag.Apply(options, text) : options
        );

    private static ImportFlag Choice<T>(string name, string title, Func<ImportOptions, T?, ImportOptions> apply)
        where T : struct, Enum =>
        new(name, title, [.. EnumNames.All<T>()], (options, text) => apply(options, QueryValues.Choice<T>(text, name)));

    private static bool IsTrue(string text, string name) =>
        bool.TryParse(text, out var flag) ? flag : throw new RefusedException($"'{name}' must be true or false.");

    private static double Rate(string text, string name, Bounds bounds) =>
        Numbers.Within(text, bounds)
        ?? throw new RefusedException(
            $"'{name}' must be from {100 * bounds.Lowest}% to {100 * bounds.Highest}%; a bare number is a decimal."
        );
}
