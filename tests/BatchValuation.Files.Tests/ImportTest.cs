using System.Text;
using BatchValuation.Files.Import;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Tests;

/// <summary>A folder to write small files into, and ways to read them.</summary>
public abstract class ImportTest : IDisposable
{
    private protected const string Euribor = "EUR-EURIBOR-6M";
    private protected static readonly DateOnly Day = new(2020, 1, 16);
    private protected static readonly ImportOptions NoFlags = new(ValuationSettings.OverDefaults());
    private protected static readonly ImportOptions Placed = NoFlags with { Date = Day, Index = Euribor };
    private protected static readonly ImportOptions InBp = Placed with { Unit = Unit.Bp };

    private protected TempFolder Folder { get; } = new();

    /// <summary>Of the last import.</summary>
    private protected string Report { get; private set; } = "";

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Such as <c>1Yx5Y+25=47.1</c>, in bp.</summary>
    private protected static string Vols(IEnumerable<InputRow> rows) =>
        string.Join(
            ' ',
            rows.Cast<SwaptionVol>()
                .OrderBy(q => (q.Expiry, q.Tenor, q.Offset))
                .Select(q =>
                    $"{q.Expiry}x{q.Tenor}{1e4 * q.Offset:+0;-0;''}{100 * q.Strike:@0.##}={1e4 * q.Vol:0.####}"
                )
        );

    private protected List<InputRow> ReadFiles(ImportOptions options, params string[] paths)
    {
        var reader = new InputReader(paths, options);
        var rows = reader.Read().ToList();
        Report = string.Join('\n', reader.Report());
        return rows;
    }

    private protected List<InputRow> Read(string text, ImportOptions? options = null) =>
        ReadFiles(options ?? NoFlags, Folder.Write("input.csv", text));

    private protected List<InputRow> Read(byte[] bytes, ImportOptions? options = null)
    {
        File.WriteAllBytes(Folder.Path("input.csv"), bytes);
        return ReadFiles(options ?? NoFlags, Folder.Path("input.csv"));
    }

    private protected string Refusal(string text, ImportOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    private protected string Refusal(byte[] bytes, ImportOptions? options = null) =>
        Assert.Throws<RefusedException>(() => Read(bytes, options)).Message;
}
