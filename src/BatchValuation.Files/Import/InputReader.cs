using BatchValuation.Analytics.Legs;
using BatchValuation.Files.Formats;
using BatchValuation.Files.Formats.Fpml;
using BatchValuation.Files.Formats.Ore;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Import;

/// <summary>Reads the files of one import as a stream of rows.</summary>
internal sealed class InputReader
{
    private const long ReadAheadBytes = 8 << 20;
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xml"];

    private readonly ImportContext _import;
    private long _bytes;

    /// <param name="paths">Files, and folders to search.</param>
    /// <exception cref="RefusedException">A path does not exist, holds nothing to read, or is too large.</exception>
    public InputReader(IEnumerable<string> paths, ImportOptions options)
    {
        _import = new ImportContext(options);
        Files = [.. paths.SelectMany(Expand).Distinct()];
        foreach (var file in Files)
            Attempt(file, () => CheckSize(file));
        _import.Faults.ThrowIfAny();
    }

    public IReadOnlyList<string> Files { get; }

    /// <summary>One line for each table, note and warning. It is complete once the rows have been read.</summary>
    public IEnumerable<string> Report() =>
        _import
            .Summaries.Where(summary => summary.Rows > 0)
            .Select(summary => summary.ToString())
            .Concat(_import.Notes)
            .Concat(_import.Flags.Warnings())
            .Concat(
                _import
                    .Summaries.SelectMany(s => s.Indices)
                    .Distinct()
                    .Where(index => !_import.Options.Settings.Markets.ContainsKey(index.Split(CmsCoupon.Infix)[0]))
                    .Select(index =>
                        $"warning: the settings have no index '{index}'; its trades and smiles will fail until they do"
                    )
            );

    /// <summary>
    /// As <see cref="Read"/>, but small files are read and validated at once, before the database is opened.
    /// </summary>
    public IEnumerable<InputRow> ReadAhead() => _bytes <= ReadAheadBytes ? Read().ToList() : Read();

    /// <exception cref="RefusedException">
    /// Any file has a fault. The rows given until then must be discarded.
    /// </exception>
    public IEnumerable<InputRow> Read()
    {
        foreach (var _ in Files.SelectMany(file => Guarded(file, ReadFile(file))).Concat(_import.SmileWings.Finish()))
        {
            while (_import.Rows.TryDequeue(out var row))
                yield return row;
        }

        _import.Faults.ThrowIfAny();
        if (_import.Summaries.TrueForAll(summary => summary.Rows == 0))
        {
            throw new RefusedException(
                "Nothing was imported, as no quote, fixing or trade was left to import:",
                _import.Notes.Count > 0 ? _import.Notes : Files
            );
        }
    }

    private List<string> Expand(string path)
    {
        if (File.Exists(path))
            return [path];
        var all = Directory.Exists(path)
            ? Directory.GetFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true })
            : [];

        // Excel keeps a ~$ file beside each open workbook.
        var isData = all.Order(StringComparer.Ordinal)
            .ToLookup(file =>
                (
                    Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                    || JsonTable.IsExport(file)
                ) && Path.GetFileName(file) is not ['~', '$', ..]
            );
        foreach (var file in isData[false])
            _import.Note($"{file}: passed over, as it is not a data file");
        if (!isData[true].Any())
        {
            _import.Faults.Add(
                path,
                null,
                null,
                Directory.Exists(path) ? $"holds no {string.Join(", ", Extensions)} file" : "does not exist"
            );
        }
        return [.. isData[true]];
    }

    private bool CheckSize(string file)
    {
        using var stream = File.OpenRead(file);
        if (!stream.CanSeek)
            throw new UnreadableException("is a pipe, which can be read only once; save it as a file");
        SizeLimits.Check(stream.Length, SizeLimits.File, "a file");
        _bytes += stream.Length;
        return stream.Length > 0 ? true : throw new UnreadableException("is empty");
    }

    private bool Attempt(string place, Func<bool> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is UnreadableException or IOException or UnauthorizedAccessException)
        {
            _import.Faults.Add(place, (e as UnreadableException)?.Line, null, e.Message);
            return false;
        }
    }

    // Readers queue their rows in the ImportContext, and yield a line number whenever the queue can be drained.
    private IEnumerable<long> Guarded(string place, IEnumerable<long> steps)
    {
        using var step = steps.GetEnumerator();
        for (Func<bool> next = step.MoveNext; Attempt(place, next); )
            yield return step.Current;
    }

    private IEnumerable<long> ReadFile(string file)
    {
        var head = new byte[256];
        using (var stream = File.OpenRead(file))
            stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);

        foreach (var step in ReadByFormat(file, head))
            yield return step;
    }

    private static IEnumerable<long> ReadXml(SheetContext source)
    {
        SizeLimits.Check(new FileInfo(source.Sheet.File).Length, SizeLimits.Xml, "XML");
        var root = XmlFile.Guarded(() => XmlFile.Root(source.Sheet.File));
        if (XmlFile.Guarded(() => FpmlDocument.Recognises(source.Sheet.File)))
            return FpmlDocument.Read(source);
        if (root is "Portfolio" or "Envelope")
            return root == "Portfolio" ? OrePortfolio.Read(source) : EcbFxRates.ReadXml(source);

        source.Note(
            $"passed over, as its root is {ImportFaults.Quote(root)} and it is neither an ORE Portfolio nor FpML"
        );
        return [];
    }

    private IEnumerable<long> ReadByFormat(string file, byte[] head)
    {
        if (XmlFile.IsXml(head))
            return ReadXml(new SheetContext(new Sheet(file, null, []), _import));
        if (JsonTable.IsJson(head))
            return ReadSheet(JsonTable.Open(file));

        var options = _import.OptionsFor(file);
        if (head is [0x50, 0x4B, ..] && ZippedText.Open(file, options.Encoding) is { } zipped)
            return ReadSheet(zipped);
        if (!WorkbookTable.IsWorkbook(head))
            return ReadSheet(TextTable.Open(file, options.Encoding));

        if (head[0] != 'P')
        {
            _import.Note(
                $"{file}: warning: in an old xls workbook a cell with an error reads as empty; save it as "
                    + "xlsx to have those refused"
            );
        }

        var sheets = Chosen(WorkbookTable.Open(file, isZip: head[0] == 'P'), options.Sheets);
        return sheets.SelectMany(sheet => Guarded(sheet.Place, ReadSheet(sheet)));
    }

    private static List<Sheet> Chosen(List<Sheet> sheets, IReadOnlyList<string> wanted)
    {
        var names = sheets.ConvertAll(sheet => sheet.Name!);
        return wanted.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing
            ? throw new UnreadableException($"--sheet: {EnumNames.NotOneOf(missing, names)}")
            : sheets.FindAll(sheet =>
                wanted.Count == 0 || wanted.Contains(sheet.Name!, StringComparer.OrdinalIgnoreCase)
            );
    }

    private IEnumerable<long> ReadSheet(Sheet sheet)
    {
        var source = new SheetContext(sheet, _import);
        if (sheet.AssumesCodePage)
            source.Note("not Unicode, so read as Windows-1252; --encoding names another code page");
        foreach (var step in OreMarket.Recognises(sheet) ? new OreMarket(source).Read() : TableFinder.Read(source))
            yield return step;
    }
}
