using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Storage.Tests;

public sealed class CodecTests
{
    // A column that is mostly null would otherwise fail only on the day that it has a value.
    [Fact]
    public void Codec_EveryColumnThatIsCopied_HasAWriter()
    {
        var rows = typeof(ResultTable)
            .GetFields()
            .Concat(typeof(InputTable).GetFields())
            .Select(field => field.FieldType)
            .Where(type => type.IsClass && type.IsGenericType)
            .Select(type => type.GenericTypeArguments[0])
            .ToList();

        Assert.True(rows.Count >= 15, $"Only {rows.Count} tables were found.");
        Assert.All(rows.SelectMany(row => row.GetProperties()).Where(column => column.CanWrite), column =>
        {
            var readOnly = typeof(Codec<>).MakeGenericType(
                Nullable.GetUnderlyingType(column.PropertyType) ?? column.PropertyType
            );
            Assert.IsNotType(readOnly, readOnly.GetProperty(nameof(Codec<>.Instance))!.GetValue(null));
        });
    }
}
