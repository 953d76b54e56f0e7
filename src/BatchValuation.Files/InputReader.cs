using BatchValuation.Files.Layouts;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files;

/// <summary>Reads the files of one import as a stream of rows.</summary>
internal sealed class InputReader
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt"];

    private readonly ImportOptions _options;
    private readonly Faults _faults = new();
    private readonly List<FileSummary> _summaries = [];
    private readonly List<string> _passedOver = [];
    private readonly Dictionary<object, (InputRow Row, string File, long Line)> _seen = [];

    /// <param name="paths">Files, and folders to search.</param>
    /// <exception cref="RefusedException">A path does not exist, or holds nothing to read.</exception>
    public InputReader(IEnumerable<string> paths, ImportOptions options)
    {
        _options = options;
        Files = [.. paths.SelectMany(Expand).Distinct()];
        _faults.ThrowIfAny();
    }

    public IReadOnlyList<string> Files { get; }

    /// <summary>What was read, and what a user should know of it, a line each. It is complete once the rows have been read.</summary>
    public IEnumerable<string> Report() => _summaries.Select(summary => summary.ToString())
        .Concat(_passedOver.Select(file => $"{file}: passed over, as it is not a data file"))
        .Concat(_summaries.SelectMany(s => s.Indices).Distinct().Where(index => !_options.Settings.Markets.ContainsKey(index))
            .Select(index => $"warning: the settings have no index '{index}'; its trades and smiles will fail until they do"));

    /// <exception cref="RefusedException">Any file has a fault. The rows given until then must be discarded.</exception>
    public IEnumerable<InputRow> Read()
    {
        foreach (var file in Files)
        {
            using var rows = ReadFile(file).GetEnumerator();
            while (Advance(rows, file))
                yield return rows.Current;
        }

        _faults.ThrowIfAny();
    }

    private static object Key(InputRow row) => row switch
    {
        CurveQuote q => (q.Date, q.Curve, q.Instrument, q.Tenor),
        SwaptionVol q => (q.Date, q.Index, q.Expiry, q.Tenor, q.Offset, q.Strike),
        CapVol q => (q.Date, q.Index, q.Maturity, q.Strike),
        Fixing f => (f.Date, f.Index),
        _ => ((Trade)row).TradeId,
    };

    private List<string> Expand(string path)
    {
        if (File.Exists(path))
            return [path];
        var all = Directory.Exists(path) ? Directory.GetFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true }) : [];
        var isData = all.Order(StringComparer.Ordinal).ToLookup(file => Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase));
        _passedOver.AddRange(isData[false]);
        if (!isData[true].Any())
            _faults.Add(path, null, null, Directory.Exists(path) ? $"holds no {string.Join(", ", Extensions)} file" : "does not exist");
        return [.. isData[true]];
    }

    private bool Advance(IEnumerator<InputRow> rows, string file)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (Exception e) when (e is UnreadableException or IOException or UnauthorizedAccessException)
        {
            _faults.Add(file, (e as UnreadableException)?.Line, null, e.Message);
            return false;
        }
    }

    private IEnumerable<InputRow> ReadFile(string file)
    {
        using var lines = TextTable.Read(file).GetEnumerator();
        var header = lines.MoveNext() ? new Header(lines.Current) : throw new UnreadableException("is empty");
        var layout = LongLayout.Recognise(header, _options)
            ?? throw new UnreadableException($"its columns are not those of {string.Join(", ", Names.All<InputKind>())}", header.Line);
        var before = _faults.Count;
        foreach (var (column, cause) in layout.HeaderFaults(header))
            _faults.Add(file, header.Line, column, cause);
        if (_faults.Count > before)
            yield break;

        var (summary, width, any) = (new FileSummary(file, layout.Kind), lines.Current.Cells.Length, false);
        _summaries.Add(summary);
        while (lines.MoveNext())
        {
            any = true;
            if (ReadRow(file, header, width, layout, lines.Current) is not { } row)
                continue;
            summary.Add(row);
            if (IsNew(row, file, lines.Current.Number) && _faults.Count == 0)
                yield return row;
        }

        if (!any)
            throw new UnreadableException("has a header but no rows");
    }

    private InputRow? ReadRow(string file, Header header, int width, LongLayout layout, Line line)
    {
        var before = _faults.Count;
        if (line.Cells.Length < header.Columns[^1].Position + 1 || line.Cells.Count(c => c.Length > 0) > header.Columns.Count(c => line.Cells[c.Position].Length > 0))
        {
            _faults.Add(file, line.Number, null, $"its {line.Cells.Length} cells do not line up with the header's {width}");
            return null;
        }

        var cells = new Cells(file, header, line, _faults);
        var row = layout.Read(cells);
        if (cells.Flag("withdrawn") == true)
            row = row with { Withdrawn = true };
        if (row is Trade trade && _faults.Count == before)
        {
            foreach (var (column, cause) in TradeRules.Faults(trade))
                cells.Fault(column, cause);
        }

        return _faults.Count == before ? row : null;
    }

    private bool IsNew(InputRow row, string file, long line)
    {
        var key = Key(row);
        if (_seen.TryAdd(key, (row, file, line)))
            return true;
        var first = _seen[key];
        if (first.Row != row)
        {
            var what = row is Trade trade ? $"trade {trade.TradeId}" : "the same quote";
            _faults.Add(file, line, null, $"gives {what} another value than line {first.Line}{(first.File == file ? "" : $" of {first.File}")} does");
        }

        return false;
    }
}
