using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Reading;

/// <summary>Finds the flags that applied to no row, because the files override them or have no such data.</summary>
internal sealed class UnusedFlags(ImportOptions options)
{
    private readonly List<(string Flag, Func<FileSummary, InputRow, bool> AppliesTo)> _unused =
    [
        .. Given(options)
            .Where(flag => flag.Value is not null)
            .Select(flag => ($"{flag.Name} {Writing.TableWriter.Text(flag.Value)}", flag.AppliesTo)),
    ];

    public HashSet<string> MappedTitles { get; } = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Warnings() =>
        _unused
            .Select(u => $"warning: {u.Flag} does not apply: the files say otherwise, or hold nothing that it is for")
            .Concat(
                options
                    .Columns.Where(column => !MappedTitles.Contains(column.Title))
                    .Select(column =>
                        $"warning: --column does not apply: no header has {ImportFaults.Quote(column.Title)}"
                    )
            );

    public void Note(FileSummary summary, InputRow row)
    {
        for (var i = _unused.Count - 1; i >= 0; i--)
        {
            if (_unused[i].AppliesTo(summary, row is KeyWithdrawal withdrawal ? withdrawal.Key : row))
                _unused.RemoveAt(i);
        }
    }

    private static (string Name, object? Value, Func<FileSummary, InputRow, bool> AppliesTo)[] Given(
        ImportOptions given
    ) =>
        [
            ("--as", given.As, (summary, _) => summary.Kind == given.As),
            ("--date", given.Date, (_, row) => (Quote(row).Date ?? given.Date) == given.Date),
            ("--index", given.Index, (_, row) => IsNamed(Quote(row).Name, given.Index!)),
            ("--unit", given.Unit, (summary, row) => summary.WasReadIn(given.Unit!.Value) || row is Trade),
            ("--vol-type", given.VolType, (_, row) =>
                Vol(row).Type == given.VolType || (given.VolType == VolType.Lognormal && Vol(row).Shift is not null)
            ),
            ("--shift", given.Shift, (_, row) => Vol(row).Shift == given.Shift),
            ("--offset", given.Offset, (_, row) =>
                row is SwaptionVol vol && Math.Abs((vol.Offset - given.Offset) ?? 1) < 1e-10
            ),
            ("--tenor", given.Tenor, (_, row) => (row as SwaptionVol)?.Tenor == given.Tenor),
            ("--instrument", given.Instrument, (_, row) => (row as CurveQuote)?.Instrument == given.Instrument),
            ("--strikes", given.Strikes, (_, row) =>
                given.Strikes == StrikeStyle.Offsets
                    ? row is SwaptionVol { Offset: not null }
                    : row is SwaptionVol { Strike: not null } or CapVol
            ),
            ("--smile", given.Smile, (_, row) => row is SwaptionVol { Offset: not 0 }),
        ];

    // A row without an index, such as an FX rate, matches any name.
    private static bool IsNamed(string? name, string given) =>
        name is null || name.Equals(given, StringComparison.OrdinalIgnoreCase) || name == IndexAliases.Spell(given);

    private static (DateOnly? Date, string? Name) Quote(InputRow row) =>
        row switch
        {
            CurveQuote q => (q.Date, q.Curve),
            SwaptionVol q => (q.Date, q.Index),
            CapVol q => (q.Date, q.Index),
            Fixing f => (f.Date, f.Index),
            FxRate f => (f.Date, null),
            Trade trade => (null, trade.Index),
            _ => (null, null),
        };

    private static (VolType? Type, double? Shift) Vol(InputRow row) =>
        row switch
        {
            SwaptionVol q => (q.VolType, q.Shift),
            CapVol q => (q.VolType, q.Shift),
            _ => (null, null),
        };
}
