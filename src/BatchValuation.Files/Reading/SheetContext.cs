using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>A sheet being read: where its rows, faults and remarks go.</summary>
internal sealed class SheetContext(Sheet sheet, ImportContext import)
{
    public Sheet Sheet => sheet;

    public ImportContext Import => import;

    public ImportOptions Options { get; } = import.OptionsFor(sheet.File);

    public Notation Notation { get; } = new(sheet, import.OptionsFor(sheet.File));

    /// <summary>The summary of the table being read.</summary>
    public FileSummary? Summary { get; set; }

    public FileSummary Begin(InputKind kind, string? layout = null) =>
        Summary = import.Begin(sheet.Place, kind, layout);

    public void Add(InputRow row, long line) => import.Add(Summary!, row, line);

    public void Fault(long? line, string? column, string cause) => import.Faults.Add(sheet.Place, line, column, cause);

    public void Note(string text) => import.Note($"{sheet.Place}: {text}");

    public string KnownName(string name) =>
        import.KnownNames.GetValueOrDefault(name)
        ?? import.KnownNames.GetValueOrDefault(IndexAliases.Spell(name), name);

    /// <summary>Null, with a fault, if the text is no date.</summary>
    /// <exception cref="UnreadableException">
    /// Day and month cannot be told apart, which would fault every row.
    /// </exception>
    public DateOnly? Date(string text, long line, string? column)
    {
        var date = Notation.Date(text, out var ambiguity);
        if (ambiguity is not null)
            throw new UnreadableException(ambiguity, line);
        if (date is null)
            Fault(line, column, $"{ImportFaults.Quote(text)} is not a date such as 2020-01-16, from 1980 to 2199");
        return date;
    }
}
