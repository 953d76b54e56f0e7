using System.CommandLine;
using BatchValuation.Files.Synthetic;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

internal sealed class GenerateCommand : BatchCommand
{
    private readonly Option<DateOnly?> _from;
    private readonly Option<DateOnly?> _to;
    private readonly Option<string> _out;
    private readonly Option<string?> _index;
    private readonly Option<int> _seed;
    private readonly Option<int> _trades;
    private readonly Option<int> _bermudans;
    private readonly Option<string?> _products;
    private readonly Option<CubeSize?> _cube;
    private readonly Option<double?> _level;

    public GenerateCommand()
        : base("generate", "Writes seeded synthetic market history and a book, as files to import.")
    {
        _from = DateOption("--from", "The first date", required: true);
        _to = DateOption("--to", "The last date", required: true);
        _out = Option<string>("--out", "A new or empty folder");
        _out.Required = true;
        _index = Option<string?>("--index", "The market [default: EUR-EURIBOR-6M]");
        _seed = CountOption("--seed", "The same seed gives the same files", 1);
        _trades = CountOption("--trades", "The size of the book", 200, highest: 9_000_000);
        _bermudans = CountOption("--bermudans", "Bermudan swaptions on top of that", 0, highest: 999_999);
        _products = Option<string?>(
            "--products",
            $"A comma-separated choice of {string.Join(", ", EnumNames.All<SyntheticProduct>())} [default: a mix]"
        );
        _cube = ChoiceOption<CubeSize>("--cube", "10x5x7 or 17x14x11 quotes a day [default: small]");
        _level = Option<double?>("--level", "The five-year swap rate, as a decimal [default: 0.025]");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var (from, to, folder) = (
            parsed.GetValue(_from)!.Value,
            parsed.GetValue(_to)!.Value,
            parsed.GetRequiredValue(_out)
        );
        var (markets, index) = (session.Settings.Valuation.Markets, parsed.GetValue(_index) ?? "EUR-EURIBOR-6M");
        if (to < from || from.Year < 1982 || to.Year > 2100)
            throw new RefusedException("The range must run forward, within 1982 to 2100.");
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new RefusedException($"--out: {folder} is not empty, and real data must not be overwritten.");
        if (parsed.GetValue(_level) is not (null or >= -0.02 and <= 0.2))
            throw new RefusedException("--level must be a decimal from -0.02 to 0.2.");

        var market = markets.GetValueOrDefault(index)
            ?? throw new RefusedException($"--index: {EnumNames.NotOneOf(index, markets.Keys)}.");
        var generator = new Generator(market, from, to, (ulong)parsed.GetValue(_seed))
        {
            Trades = parsed.GetValue(_trades),
            Bermudans = parsed.GetValue(_bermudans),
            Products = Array.ConvertAll(
                parsed.GetValue(_products)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
                Product
            ),
            Cube = parsed.GetValue(_cube) ?? CubeSize.Small,
        };
        foreach (
            var (file, rows) in InputWriter.Write(
                (generator with { Level = parsed.GetValue(_level) ?? generator.Level }).Rows(),
                folder,
                "synthetic"
            )
        )
        {
            Output.Line($"{file}: {Output.Count(rows, "synthetic row")}");
        }
        return ExitCode.Done;
    }

    private static SyntheticProduct Product(string name) =>
        EnumNames.Find<SyntheticProduct>(name)
        ?? throw new RefusedException($"--products: {EnumNames.NotOneOf(name, EnumNames.All<SyntheticProduct>())}.");
}
