using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>A grid's value as a decimal, with its line and column for messages.</summary>
internal readonly record struct GridCell(double Value, long Line, string Column)
{
    /// <summary>Null for a missing quote, which is counted, and for a bad one, which is a fault.</summary>
    /// <param name="unit">For a cell that names none.</param>
    public static GridCell? Read(SheetContext source, Header header, Line line, int position, Unit unit)
    {
        var text = line[position];
        if (Numbers.IsMissing(text))
        {
            source.Summary!.Missing++;
            return null;
        }

        if (Numbers.SplitUnit(ref text) is { } own && (own, unit) != (Unit.Bp, Unit.BpDay))
            unit = own;
        source.Summary!.ReadIn(unit);
        if (source.Notation.Number(text, unit) is { } value)
            return new GridCell(value, line.Number, header.Line[position]);
        source.Fault(line.Number, header.Line[position], $"{ImportFaults.Quote(line[position])} is not a number");
        return null;
    }

    /// <summary>Records a fault if the value is out of bounds.</summary>
    public bool IsPlausible(SheetContext source, string what, Bounds bounds)
    {
        if (!bounds.Contains(Value))
        {
            source.Fault(
                Line,
                Column,
                $"it comes to {Value:G6} as a decimal, which is not plausible as {what}; check the value and the unit"
            );
        }
        return bounds.Contains(Value);
    }
}
