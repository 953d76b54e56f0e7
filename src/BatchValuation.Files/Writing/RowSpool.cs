using System.Text;

namespace BatchValuation.Files.Writing;

/// <summary>Rows in a temporary file, for a writer that must see them all before it writes the first.</summary>
internal sealed class RowSpool : IDisposable
{
    private readonly FileStream _file = new(
        Path.GetTempFileName(),
        FileMode.Open,
        FileAccess.ReadWrite,
        FileShare.None,
        1 << 16,
        FileOptions.DeleteOnClose
    );
    private readonly BinaryWriter _writer;

    public RowSpool() => _writer = new BinaryWriter(_file, new UTF8Encoding(false));

    private enum Kind : byte
    {
        Empty,
        Flag,
        Number,
        Date,
        Text,
    }

    public int Rows { get; private set; }

    /// <summary>All rows must have the same number of cells.</summary>
    public void Add(object?[] row)
    {
        Rows++;
        foreach (var cell in row)
        {
            var kind = cell switch
            {
                null => Kind.Empty,
                bool => Kind.Flag,
                double or int or long => Kind.Number,
                DateOnly => Kind.Date,
                _ => Kind.Text,
            };
            _writer.Write((byte)kind);
            if (kind == Kind.Text)
                _writer.Write(TableWriter.Text(cell));
            else if (kind != Kind.Empty)
                _writer.Write(cell is DateOnly date ? date.DayNumber : Convert.ToDouble(cell));
        }
    }

    /// <summary>Each row in turn, in the same array. A cell is null, a truth value, a double, a date or text.</summary>
    public IEnumerable<object?[]> Read(int columns)
    {
        _file.Position = 0;
        var (reader, row) = (new BinaryReader(_file), new object?[columns]);
        for (var at = 0; at < Rows; at++)
        {
            for (var i = 0; i < columns; i++)
            {
                row[i] = (Kind)reader.ReadByte() switch
                {
                    Kind.Empty => null,
                    Kind.Flag => reader.ReadDouble() != 0,
                    Kind.Number => reader.ReadDouble(),
                    Kind.Date => DateOnly.FromDayNumber((int)reader.ReadDouble()),
                    _ => reader.ReadString(),
                };
            }

            yield return row;
        }
    }

    public void Dispose() => _writer.Dispose();
}
