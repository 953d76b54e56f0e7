using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files;
using BatchValuation.Files.Parsing;
using BatchValuation.Host.Sessions;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Host.Commands;

/// <summary>A command that reads input files, with options for what the files leave out, such as units.</summary>
internal abstract class ReadingCommand : BatchCommand
{
    private readonly Argument<string[]> _paths;

    private readonly Option<string?> _index;
    private readonly Option<InputKind?> _as;
    private readonly Option<Unit?> _unit;
    private readonly Option<VolType?> _volType;
    private readonly Option<double?> _shift;
    private readonly Option<double?> _offset;
    private readonly Option<SmileStyle?> _smile;
    private readonly Option<StrikeStyle?> _strikes;
    private readonly Option<CurveInstrumentType?> _instrument;
    private readonly Option<DateOrder?> _dateOrder;
    private readonly Option<DecimalMark?> _decimalMark;
    private readonly Option<Encoding?> _encoding;
    private readonly Option<string[]> _sheets;
    private readonly Option<bool> _skipUnsupported;
    private readonly Option<string?> _party;
    private readonly Option<bool> _allInstruments;
    private readonly Option<string[]> _ignore;
    private readonly Option<string[]> _columns;
    private readonly Option<string?> _profile;
    private readonly Option<Tenor?> _tenor;

    protected ReadingCommand(string name, string description)
        : base(name, description)
    {
        _paths = Argument<string[]>("path", "Files or folders");
        _paths.Arity = ArgumentArity.OneOrMore;

        _index = Option<string?>("--index", "The index or curve, where a file has none");
        _as = ChoiceOption<InputKind>("--as", "The kind of file, where its content does not tell");
        _unit = ChoiceOption<Unit>("--unit", "The unit of the vols or rates, where a file names none");
        _volType = ChoiceOption<VolType>("--vol-type", "The type of the vols, where a file names none");
        _shift = RateOption("--shift", "The shift of shifted-lognormal vols, such as 3%", InputLimits.Shift);
        _offset = RateOption("--offset", "A matrix's strike offset from ATM, such as -25bp", InputLimits.Offset);
        _smile = ChoiceOption<SmileStyle>(
            "--smile",
            "Whether a smile holds full vols or spreads over ATM, where its figures do not tell"
        );
        _strikes = ChoiceOption<StrikeStyle>("--strikes", "What a grid's strikes are, where its header does not tell");
        _instrument = ChoiceOption<CurveInstrumentType>(
            "--instrument",
            "What a curve's quotes are, where a file does not say"
        );
        _dateOrder = ChoiceOption<DateOrder>(
            "--date-order",
            "How to read 01/02/2024, where no other date in the file tells"
        );
        _decimalMark = ChoiceOption<DecimalMark>(
            "--decimal-mark",
            "How to read 1.234, where no other number in the file tells"
        );
        _encoding = Option<Encoding?>(
            "--encoding",
            "The code page of text that is not Unicode [default: windows-1252]",
            result =>
                TextTable.FindEncoding(result.Tokens[0].Value)
                ?? Bad<Encoding>(result, "--encoding", "a code page such as windows-1251")
        );
        _sheets = Option<string[]>("--sheet", "Read only this sheet of a workbook; may be repeated");
        _party = Option<string?>(
            "--party",
            "Which party of an FpML document we are, by its name or id. Also Import.Party."
        );
        _allInstruments = Option<bool>(
            "--all-instruments",
            "Let ORE's futures, dated OIS and basis swaps feed curves. Also Import.AllInstruments."
        );
        _skipUnsupported = Option<bool>(
            "--skip-unsupported",
            "Leave out ORE, Strata and FpML trades with a feature that is not modelled, and list them"
        );
        _columns = Option<string[]>("--column", "Our name for a column, as TITLE=NAME; may be repeated");
        _profile = Option<string?>(
            "--profile",
            "A member of Import.Profiles, for files that its pattern does not name"
        );
        _tenor = Option<Tenor?>("--tenor", "The swap tenor of a smile grid that has none", result =>
            Tenors.Parse(result.Tokens[0].Value) ?? Bad<Tenor?>(result, "--tenor", "a tenor such as 5Y")
        );
        _ignore = Option<string[]>("--ignore-column", "A column that has no bearing on prices; may be repeated");
    }

    protected string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(_paths);

    protected ImportOptions ReadingOptions(ParseResult parsed, Session session)
    {
        var defaults = session.Settings.Import.Options(session.Settings.Valuation);
        return defaults with
        {
            Index = parsed.GetValue(_index),
            As = parsed.GetValue(_as),
            Unit = parsed.GetValue(_unit),
            VolType = parsed.GetValue(_volType),
            Shift = parsed.GetValue(_shift),
            Offset = parsed.GetValue(_offset),
            Smile = parsed.GetValue(_smile),
            Strikes = parsed.GetValue(_strikes),
            Instrument = parsed.GetValue(_instrument),
            DateOrder = parsed.GetValue(_dateOrder) ?? defaults.DateOrder,
            DecimalMark = parsed.GetValue(_decimalMark) ?? defaults.DecimalMark,
            Encoding = parsed.GetValue(_encoding),
            Tenor = parsed.GetValue(_tenor),
            Profile = parsed.GetValue(_profile),
            Columns =
            [
                .. (parsed.GetValue(_columns) ?? []).Select(text =>
                    ColumnName.Parse(text) ?? throw new RefusedException($"--column: '{text}' is not TITLE=NAME.")
                ),
            ],
            Sheets = parsed.GetValue(_sheets) ?? [],
            Party = parsed.GetValue(_party) ?? session.Settings.Import.Party,
            AllInstruments = parsed.GetValue(_allInstruments) || session.Settings.Import.AllInstruments,
            SkipUnsupported = parsed.GetValue(_skipUnsupported),
            IgnoredColumns = [.. defaults.IgnoredColumns, .. parsed.GetValue(_ignore) ?? []],
        };
    }

    private static T? Bad<T>(ArgumentResult result, string name, string expected)
    {
        result.AddError($"{name}: '{result.Tokens[0].Value}' is not {expected}.");
        return default;
    }

    private Option<double?> RateOption(string name, string description, Bounds bounds) =>
        Option<double?>(name, description, result =>
            Numbers.Within(result.Tokens[0].Value, bounds)
            ?? Bad<double?>(
                result,
                name,
                $"from {100 * bounds.Lowest}% to {100 * bounds.Highest}%; a bare number is a decimal"
            )
        );
}
